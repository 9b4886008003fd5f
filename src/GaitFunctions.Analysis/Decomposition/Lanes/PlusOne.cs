using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Lanes;

/// <summary>A vector and one more number: PGME's nine channels are one too many for 512 bits.</summary>
internal readonly unsafe struct PlusOne<T>(T head, double tail) : ILanes<PlusOne<T>>
    where T : struct, ILanes<T>
{
    private readonly T head = head;
    private readonly double tail = tail;

    public static int Count => T.Count + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlusOne<T> operator +(PlusOne<T> a, PlusOne<T> b) => new(a.head + b.head, a.tail + b.tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlusOne<T> operator -(PlusOne<T> a, PlusOne<T> b) => new(a.head - b.head, a.tail - b.tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlusOne<T> operator *(PlusOne<T> a, in double factor) => new(a.head * factor, a.tail * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlusOne<T> Load(double* source) => new(T.Load(source), source[T.Count]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlusOne<T> MultiplyAdd(PlusOne<T> a, in double factor, PlusOne<T> addend) =>
        new(T.MultiplyAdd(a.head, factor, addend.head), Math.FusedMultiplyAdd(a.tail, factor, addend.tail));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination)
    {
        head.Store(destination);
        destination[T.Count] = tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlusOne<T> Squared() => new(head.Squared(), tail * tail);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => head.Sum() + tail;
}

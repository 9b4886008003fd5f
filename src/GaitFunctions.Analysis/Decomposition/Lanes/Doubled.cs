using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Lanes;

/// <summary>Two vectors that act as one of twice the width.</summary>
internal readonly unsafe struct Doubled<T>(T low, T high) : ILanes<Doubled<T>>
    where T : struct, ILanes<T>
{
    private readonly T low = low, high = high;

    public static int Count => 2 * T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled<T> operator +(Doubled<T> a, Doubled<T> b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled<T> operator -(Doubled<T> a, Doubled<T> b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled<T> operator *(Doubled<T> a, in double factor) => new(a.low * factor, a.high * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled<T> Load(double* source) => new(T.Load(source), T.Load(source + T.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubled<T> MultiplyAdd(Doubled<T> a, in double factor, Doubled<T> addend) =>
        new(T.MultiplyAdd(a.low, factor, addend.low), T.MultiplyAdd(a.high, factor, addend.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination)
    {
        low.Store(destination);
        high.Store(destination + T.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubled<T> Squared() => new(low.Squared(), high.Squared());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => (low + high).Sum();
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Decomposition.Lanes;

internal readonly unsafe struct Lanes128(Vector128<double> value) : IComparableLanes<Lanes128>
{
    private readonly Vector128<double> value = value;

    public static int Count => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator +(Lanes128 a, Lanes128 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator -(Lanes128 a, Lanes128 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 operator *(Lanes128 a, in double factor) => new(a.value * Vector128.Create(factor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 a, in double factor, Lanes128 addend) =>
        new(Vector128.FusedMultiplyAdd(a.value, Vector128.Create(factor), addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint GreaterBits(Lanes128 a, Lanes128 b) => Vector128.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint EqualBits(Lanes128 a, Lanes128 b) => Vector128.Equals(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination) => value.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes128 Squared() => new(value * value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => value.ToScalar() + value.GetElement(1);
}

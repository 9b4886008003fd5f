using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Decomposition.Lanes;

internal readonly unsafe struct Lanes256(Vector256<double> value) : IComparableLanes<Lanes256>
{
    private readonly Vector256<double> value = value;

    public static int Count => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 operator *(Lanes256 a, in double factor) => new(a.value * Vector256.Create(factor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 a, in double factor, Lanes256 addend) =>
        new(Vector256.FusedMultiplyAdd(a.value, Vector256.Create(factor), addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint GreaterBits(Lanes256 a, Lanes256 b) => Vector256.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint EqualBits(Lanes256 a, Lanes256 b) => Vector256.Equals(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination) => value.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes256 Squared() => new(value * value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => new Lanes128(value.GetLower() + value.GetUpper()).Sum();
}

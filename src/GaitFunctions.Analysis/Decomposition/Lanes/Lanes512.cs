using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Decomposition.Lanes;

internal readonly unsafe struct Lanes512(Vector512<double> value) : IComparableLanes<Lanes512>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 operator *(Lanes512 a, in double factor) => new(a.value * Vector512.Create(factor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 a, in double factor, Lanes512 addend) =>
        new(Vector512.FusedMultiplyAdd(a.value, Vector512.Create(factor), addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint GreaterBits(Lanes512 a, Lanes512 b) => (uint)Vector512.GreaterThan(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint EqualBits(Lanes512 a, Lanes512 b) => (uint)Vector512.Equals(a.value, b.value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double* destination) => value.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes512 Squared() => new(value * value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => new Lanes256(value.GetLower() + value.GetUpper()).Sum();
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Stability;

/// <summary>States as points, stored coordinate by coordinate so that one vector holds eight consecutive states.</summary>
internal sealed class StateSpace
{
    public const int BlockLength = 8;

    private readonly double[] values;
    private readonly int stride;

    private StateSpace(int count, int dimension)
    {
        Count = count;
        Dimension = dimension;

        // A block that reaches past the last state finds the rest infinitely far away.
        stride = count + BlockLength;
        values = new double[checked(stride * dimension)];
        Array.Fill(values, double.PositiveInfinity);
    }

    public int Count { get; }

    public int Dimension { get; }

    public double this[int state, int coordinate] => values[(coordinate * stride) + state];

    /// <summary>Delay embedding: state t holds each channel's values at t, t + delay, ..., <paramref name="copies"/> of them.</summary>
    public static StateSpace Embed(IReadOnlyList<double[]> channels, int copies, int delay)
    {
        var space = new StateSpace(channels[0].Length - ((copies - 1) * delay), channels.Count * copies);
        for (int coordinate = 0; coordinate < space.Dimension; coordinate++)
        {
            channels[coordinate / copies].AsSpan(coordinate % copies * delay, space.Count).CopyTo(space.Coordinate(coordinate));
        }

        return space;
    }

    public Span<double> Coordinate(int coordinate) => values.AsSpan(coordinate * stride, Count);

    /// <summary>The root of the coordinates' summed variances.</summary>
    public double Spread() => Math.Sqrt(Enumerable.Range(0, Dimension).Sum(coordinate => Math.Pow(Series.StandardDeviation(Coordinate(coordinate)), 2)));

    /// <summary>A copy that holds the given states in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StateSpace Select(int[] states)
    {
        var selected = new StateSpace(states.Length, Dimension);
        for (int coordinate = 0; coordinate < Dimension; coordinate++)
        {
            Span<double> from = Coordinate(coordinate);
            Span<double> to = selected.Coordinate(coordinate);
            for (int i = 0; i < states.Length; i++)
            {
                to[i] = from[states[i]];
            }
        }

        return selected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(int first, int second) => DotOfOffsets(first, second, second);

    /// <summary>The dot product of the vectors from <paramref name="origin"/> to two states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DotOfOffsets(int origin, int first, int second)
    {
        double sum = 0;
        for (int start = 0; start < values.Length; start += stride)
        {
            sum += (values[start + first] - values[start + origin]) * (values[start + second] - values[start + origin]);
        }

        return sum;
    }

    /// <summary>From one state to a block of them, with the very rounding of <see cref="SquaredDistance"/>. Both indices must be states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> SquaredDistancesTo(int origin, int blockStart)
    {
        ref double first = ref MemoryMarshal.GetArrayDataReference(values);
        Vector512<double> sums = Vector512<double>.Zero;
        for (int start = 0; start < values.Length; start += stride)
        {
            Vector512<double> gaps = Vector512.LoadUnsafe(ref first, (nuint)(start + blockStart)) - Vector512.Create(Unsafe.Add(ref first, start + origin));
            sums += gaps * gaps;
        }

        return sums;
    }

    /// <summary>Between two blocks, state by state. Both indices must be states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> SquaredDistancesBetween(int firstBlockStart, int secondBlockStart)
    {
        ref double first = ref MemoryMarshal.GetArrayDataReference(values);
        Vector512<double> sums = Vector512<double>.Zero;
        for (int start = 0; start < values.Length; start += stride)
        {
            Vector512<double> gaps = Vector512.LoadUnsafe(ref first, (nuint)(start + firstBlockStart)) - Vector512.LoadUnsafe(ref first, (nuint)(start + secondBlockStart));
            sums += gaps * gaps;
        }

        return sums;
    }

    /// <summary>Lists, in order, the states no further than a radius from one of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Neighbour> Within(int origin, double squaredRadius, Span<Neighbour> buffer)
    {
        int found = 0;
        for (int blockStart = 0; blockStart < Count; blockStart += BlockLength)
        {
            Vector512<double> distances = SquaredDistancesTo(origin, blockStart);
            for (ulong lanes = Vector512.LessThanOrEqual(distances, Vector512.Create(squaredRadius)).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                buffer[found++] = new(blockStart + lane, distances[lane]);
            }
        }

        return buffer[..found];
    }
}

/// <summary>A state and how far it is from another.</summary>
internal readonly record struct Neighbour(int State, double SquaredDistance)
{
    public static Neighbour None => new(-1, double.MaxValue);

    /// <summary>Of equally near states the earlier wins, so that no result depends on the order of a search.</summary>
    public bool IsNearerThan(Neighbour other) =>
        SquaredDistance < other.SquaredDistance || (SquaredDistance == other.SquaredDistance && State < other.State);
}

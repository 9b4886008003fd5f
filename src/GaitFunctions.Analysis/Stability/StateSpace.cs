using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Stability;

/// <summary>
/// A delay embedding: state t holds each channel's values at t, t + delay, and so on. The coordinates are only
/// offsets into the channels, which so stay in the fastest cache, and one vector holds eight consecutive states.
/// </summary>
internal sealed class StateSpace
{
    public const int BlockLength = 8;

    private readonly double[] values;
    private readonly int channelStride;
    private readonly int[] coordinateStarts;

    public StateSpace(IReadOnlyList<double[]> channels, Embedding embedding)
    {
        Embedding = embedding;
        Count = channels[0].Length - ((embedding.Dimension - 1) * embedding.Delay);

        // A block that reaches past the last state finds the rest infinitely far away.
        channelStride = channels[0].Length + BlockLength;
        values = new double[channelStride * channels.Count];
        Array.Fill(values, double.PositiveInfinity);
        coordinateStarts = new int[channels.Count * embedding.Dimension];
        for (int channel = 0; channel < channels.Count; channel++)
        {
            channels[channel].CopyTo(values, channel * channelStride);
            for (int copy = 0; copy < embedding.Dimension; copy++)
            {
                coordinateStarts[(channel * embedding.Dimension) + copy] = (channel * channelStride) + (copy * embedding.Delay);
            }
        }
    }

    /// <summary>Its dimension is that of one channel.</summary>
    public Embedding Embedding { get; }

    public int Count { get; }

    /// <summary>The root of the coordinates' summed variances.</summary>
    public double Spread() => Math.Sqrt(coordinateStarts.Sum(start => Math.Pow(Series.StandardDeviation(values.AsSpan(start, Count)), 2)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(int first, int second)
    {
        double sum = 0;
        foreach (int start in coordinateStarts)
        {
            double gap = values[start + first] - values[start + second];
            sum += gap * gap;
        }

        return sum;
    }

    /// <summary>Between two blocks, state by state. Both indices must be states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> SquaredDistancesBetween(int firstBlockStart, int secondBlockStart)
    {
        Vector512<double> sums = Vector512<double>.Zero;
        foreach (int start in coordinateStarts)
        {
            Vector512<double> gaps = Block(start + firstBlockStart) - Block(start + secondBlockStart);
            sums += gaps * gaps;
        }

        return sums;
    }

    /// <summary>
    /// Fills whole blocks with the squared difference between each sample and the one <paramref name="lag"/> later, summed over the
    /// channels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SquaredDifferences(int lag, int sampleCount, double[] differences)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lag + sampleCount + BlockLength, channelStride);
        ref double into = ref MemoryMarshal.GetReference(differences.AsSpan(0, sampleCount + BlockLength));
        for (int channelStart = 0; channelStart < values.Length; channelStart += channelStride)
        {
            ref double early = ref values[channelStart], late = ref values[channelStart + lag];
            for (nuint sample = 0; sample < (nuint)sampleCount; sample += BlockLength)
            {
                Vector512<double> gaps = Vector512.LoadUnsafe(ref early, sample) - Vector512.LoadUnsafe(ref late, sample);
                (channelStart == 0 ? gaps * gaps : (gaps * gaps) + Vector512.LoadUnsafe(ref into, sample)).StoreUnsafe(ref into, sample);
            }
        }
    }

    /// <summary>
    /// Fills whole blocks with every state's squared distance from <paramref name="origin"/>, and with the dot product
    /// of the vectors from there to it and to <paramref name="towards"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survey(int origin, int towards, double[] squaredDistances, double[] dots)
    {
        Span<(int Start, double Origin, double Direction)> coordinates = new (int, double, double)[coordinateStarts.Length];
        for (int i = 0; i < coordinates.Length; i++)
        {
            int start = coordinateStarts[i];
            coordinates[i] = (start, values[start + origin], values[start + towards] - values[start + origin]);
        }

        for (int state = 0; state < Count; state += BlockLength)
        {
            Vector512<double> squares = Vector512<double>.Zero, products = Vector512<double>.Zero;
            foreach (ref (int Start, double Origin, double Direction) coordinate in coordinates)
            {
                Vector512<double> gaps = Block(coordinate.Start + state) - Vector512.Create(coordinate.Origin);
                squares = Vector512.MultiplyAddEstimate(gaps, gaps, squares);
                products = Vector512.MultiplyAddEstimate(gaps, Vector512.Create(coordinate.Direction), products);
            }

            squares.CopyTo(squaredDistances, state);
            products.CopyTo(dots, state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Block(int start) => Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)start);
}

/// <summary>A state and how far it is from another.</summary>
internal readonly record struct Neighbour(int State, double SquaredDistance)
{
    public static Neighbour None => new(-1, double.MaxValue);
}

using System.Numerics;
using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>Holds the signal being sifted, and averages its envelopes over the directions.</summary>
internal sealed unsafe class EnvelopeAverager<TLanes, TRow>
    where TLanes : struct, IComparableLanes<TLanes>
    where TRow : struct, ILanes<TRow>
{
    private const int Padding = ExtremaScanner<TLanes, TRow>.Stride;

    private readonly Arena arena = new();
    private readonly ChannelGroup<TRow>[] groups;
    private readonly double*[] channels;
    private readonly ExtremaScanner<TLanes, TRow> scanner;
    private readonly SplineMatrix upper, lower;
    private readonly List<int> usableDirections;
    private readonly int directionCount;
    private readonly double* meanSizes, amplitudes, squares;
    private int length, probeCount;

    public EnvelopeAverager(double[][] directions, int capacity)
    {
        (Capacity, directionCount, usableDirections) = (capacity, directions.Length, new(directions.Length));
        (upper, lower) = (new(arena, capacity, TRow.Count), new(arena, capacity, TRow.Count));
        channels = new double*[directions[0].Length];
        groups = new ChannelGroup<TRow>[(channels.Length + TRow.Count - 1) / TRow.Count];
        for (int channel = 0; channel < channels.Length; channel++)
        {
            ChannelGroup<TRow> group = groups[channel / TRow.Count] ??= new(arena, capacity + Padding, upper, lower);
            channels[channel] = group.Channel(channel % TRow.Count);
        }

        scanner = new(arena, directions, channels, capacity);
        meanSizes = arena.Allocate<double>(capacity + Vector<double>.Count);
        amplitudes = arena.Allocate<double>(capacity + Vector<double>.Count);
        squares = arena.Allocate<double>(capacity + Vector<double>.Count);
    }

    /// <summary>The most samples that a signal may have.</summary>
    public int Capacity { get; }

    /// <summary>The length of the mean envelope's vector at every sample.</summary>
    public ReadOnlySpan<double> MeanSizes => new(meanSizes, length);

    /// <summary>Half the mean distance between the envelopes, at each sample that was probed.</summary>
    public ReadOnlySpan<double> Amplitudes => new(amplitudes, probeCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(double[][] signal)
    {
        length = signal[0].Length;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            for (int t = 0; t < length + Padding; t++)
            {
                channels[channel][(nint)t * TRow.Count] = t < length ? signal[channel][t] : double.NaN;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(double[][] signal)
    {
        for (int channel = 0; channel < channels.Length; channel++)
        {
            for (int t = 0; t < length; t++)
            {
                signal[channel][t] = channels[channel][(nint)t * TRow.Count];
            }
        }

        GC.KeepAlive(arena);
    }

    /// <summary>Returns whether any direction has enough extrema for envelopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindExtrema()
    {
        scanner.Scan(length);
        usableDirections.Clear();
        for (int direction = 0; direction < directionCount; direction++)
        {
            int count = SampleBits.Count(scanner.Maxima(direction), length) + SampleBits.Count(scanner.Minima(direction), length);
            if (count >= SiftingRule.MinExtrema)
            {
                usableDirections.Add(direction);
            }
        }

        return usableDirections.Count > 0;
    }

    /// <summary>Computes the mean envelope everywhere, and the amplitude at the given samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Average(ReadOnlySpan<int> probes)
    {
        probeCount = probes.Length;
        new Span<double>(amplitudes, probeCount).Clear();
        new Span<double>(meanSizes, length).Clear();
        foreach (ChannelGroup<TRow> group in groups)
        {
            group.ClearSums(length);
        }

        foreach (int direction in usableDirections)
        {
            PlaceKnots(direction);
            foreach (ChannelGroup<TRow> group in groups)
            {
                group.AddEnvelopes(length);
                group.AddSquaredGaps(probes, squares);
            }

            MoveRootsOfSquaresTo(amplitudes, probeCount);
        }

        foreach (ChannelGroup<TRow> group in groups)
        {
            group.CompleteSum(length, squares);
        }

        MoveRootsOfSquaresTo(meanSizes, length);
    }

    public void SubtractMean()
    {
        foreach (ChannelGroup<TRow> group in groups)
        {
            group.SubtractMean(length, 2 * usableDirections.Count);
        }
    }

    /// <summary>Adds each root, divided by the number of envelopes, and leaves the squares at zero for their next use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveRootsOfSquaresTo(double* totals, int count)
    {
        double share = 0.5 / usableDirections.Count;
        for (int i = 0; i < count; i += Vector<double>.Count)
        {
            (Vector.Load(totals + i) + (Vector.SquareRoot(Vector.Load(squares + i)) * share)).Store(totals + i);
            Vector<double>.Zero.Store(squares + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceKnots(int direction)
    {
        upper.Knots.Collect(scanner.Maxima(direction), length);
        lower.Knots.Collect(scanner.Minima(direction), length);
        Mirror(direction, atStart: true);
        Mirror(direction, atStart: false);
        upper.Factorise();
        lower.Factorise();
    }

    /// <summary>Extends both envelopes to one end of the signal. P is the kind of the extremum nearest to it, Q the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mirror(int direction, bool atStart)
    {
        EnvelopeKnots maxima = upper.Knots, minima = lower.Knots;
        int end = atStart ? 0 : length - 1;
        bool maximumIsNearest = (maxima.Extremum(atStart, 0) < minima.Extremum(atStart, 0)) == atStart;
        (EnvelopeKnots p, EnvelopeKnots q) = maximumIsNearest ? (maxima, minima) : (minima, maxima);
        double endValue = scanner.Project(direction, end), nearestQ = scanner.Project(direction, q.Extremum(atStart, 0));
        if (maximumIsNearest ? endValue <= nearestQ : endValue >= nearestQ)
        {
            p.Reflect(atStart, 0, 2, end);
            q.AddImage(atStart, end, end);
            q.Reflect(atStart, 0, 1, end);
            return;
        }

        int nearest = p.Extremum(atStart, 0);
        int reach = Math.Min(Math.Abs(p.Extremum(atStart, 2) - nearest), Math.Abs(q.Extremum(atStart, 1) - nearest));
        (int axis, int firstP) = reach >= Math.Abs(nearest - end) ? (nearest, 1) : (end, 0);
        p.Reflect(atStart, firstP, firstP + 2, axis);
        q.Reflect(atStart, 0, 2, axis);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>
/// Marks the extrema of every projection, one bit per sample. Each lane follows one direction through time, so the
/// projections themselves never leave the registers.
/// </summary>
internal sealed unsafe class ExtremaScanner<TLanes, TRow>
    where TLanes : struct, IComparableLanes<TLanes>
    where TRow : struct, ILanes<TRow>
{
    /// <summary>Samples projected at once. The signal must be followed by this many rows of NaN.</summary>
    public const int Stride = 8;

    private readonly double[][] directions;
    private readonly double*[] channels;
    private readonly int wordsPerDirection;

    /// <summary>Indexed by channel, then direction, with room for a last vector that is not full.</summary>
    private readonly double* weights;
    private readonly int weightsPerChannel;

    /// <summary>For each sample, one bit per lane: whether that projection is higher than at the sample before.</summary>
    private readonly byte* rose;
    private readonly ulong* maxima, minima;
    private readonly double[] projection;
    private readonly List<int> extrema;

    /// <param name="arena">Owns the memory.</param>
    /// <param name="directions">Indexed by direction, then channel.</param>
    /// <param name="channels">The first sample of each channel. Samples lie one row apart.</param>
    /// <param name="capacity">The most samples that will be scanned.</param>
    public ExtremaScanner(Arena arena, double[][] directions, double*[] channels, int capacity)
    {
        this.directions = directions;
        this.channels = channels;
        weightsPerChannel = directions.Length + TLanes.Count;
        weights = arena.Allocate<double>((long)weightsPerChannel * channels.Length);
        for (int direction = 0; direction < directions.Length; direction++)
        {
            for (int channel = 0; channel < channels.Length; channel++)
            {
                weights[(channel * weightsPerChannel) + direction] = directions[direction][channel];
            }
        }

        wordsPerDirection = SampleBits.Words(capacity);
        rose = arena.Allocate<byte>(64L * (wordsPerDirection + 1));
        maxima = arena.Allocate<ulong>((long)wordsPerDirection * directions.Length);
        minima = arena.Allocate<ulong>((long)wordsPerDirection * directions.Length);
        projection = new double[capacity];
        extrema = new(capacity);
    }

    public ulong* Maxima(int direction) => maxima + ((long)direction * wordsPerDirection);

    public ulong* Minima(int direction) => minima + ((long)direction * wordsPerDirection);

    /// <summary>Marks the extrema of a signal of three samples or more. A silent direction gets none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan(int length)
    {
        for (int first = 0; first < directions.Length; first += TLanes.Count)
        {
            uint tiedLanes = CompareNeighbours(first, length);

            // Continuing the first and the last slope outwards keeps the ends from being extrema.
            rose[0] = rose[1];
            new Span<byte>(rose + length, (64 * SampleBits.Words(length)) + 1 - length).Fill(rose[length - 1]);
            for (int lane = 0; lane < TLanes.Count && first + lane < directions.Length; lane++)
            {
                if (IsSilent(first + lane, length))
                {
                    Unmark(first + lane);
                }
                else if ((tiedLanes & (1u << lane)) != 0)
                {
                    MarkWithFlatRuns(first + lane, length);
                }
                else
                {
                    MarkTurns(first + lane, lane, length);
                }
            }
        }
    }

    /// <summary>One sample of one projection, with the bits that the scan saw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Project(int direction, nint sample)
    {
        double[] weight = directions[direction];
        double sum = 0;
        for (int channel = 0; channel < weight.Length; channel++)
        {
            sum = Math.FusedMultiplyAdd(weight[channel], channels[channel][sample * TRow.Count], sum);
        }

        return sum;
    }

    /// <summary>Gathers one lane's bit from each of 64 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LaneBits(byte* bytes, int lane)
    {
        return Sixteen(bytes, lane) | (Sixteen(bytes + 16, lane) << 16) | (Sixteen(bytes + 32, lane) << 32) | (Sixteen(bytes + 48, lane) << 48);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Sixteen(byte* bytes, int lane) => (Vector128.Load(bytes).AsUInt16() << (7 - lane)).AsByte().ExtractMostSignificantBits();
    }

    /// <summary>Fills <see cref="rose"/>, and returns the lanes in which two neighbours are equal somewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint CompareNeighbours(int firstDirection, int length)
    {
        double*[] signal = channels;
        TLanes previous = default(TLanes) * double.NaN;
        uint ties = 0;
        for (nint t = 0; t < length; t += Stride)
        {
            TLanes y0 = default, y1 = default, y2 = default, y3 = default, y4 = default, y5 = default, y6 = default, y7 = default;
            double* weight = weights + firstDirection;
            foreach (double* channel in signal)
            {
                TLanes w = TLanes.Load(weight);
                double* x = channel + (t * TRow.Count);
                y0 = TLanes.MultiplyAdd(w, x[0], y0);
                y1 = TLanes.MultiplyAdd(w, x[TRow.Count], y1);
                y2 = TLanes.MultiplyAdd(w, x[2 * TRow.Count], y2);
                y3 = TLanes.MultiplyAdd(w, x[3 * TRow.Count], y3);
                y4 = TLanes.MultiplyAdd(w, x[4 * TRow.Count], y4);
                y5 = TLanes.MultiplyAdd(w, x[5 * TRow.Count], y5);
                y6 = TLanes.MultiplyAdd(w, x[6 * TRow.Count], y6);
                y7 = TLanes.MultiplyAdd(w, x[7 * TRow.Count], y7);
                weight += weightsPerChannel;
            }

            byte* bits = rose + t;
            ties |= Compare(previous, y0, bits) | Compare(y0, y1, bits + 1) | Compare(y1, y2, bits + 2) | Compare(y2, y3, bits + 3)
                | Compare(y3, y4, bits + 4) | Compare(y4, y5, bits + 5) | Compare(y5, y6, bits + 6) | Compare(y6, y7, bits + 7);
            previous = y7;
        }

        return ties;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint Compare(TLanes before, TLanes now, byte* roseBits)
        {
            *roseBits = (byte)TLanes.GreaterBits(now, before);
            return TLanes.EqualBits(now, before);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkTurns(int direction, int lane, int length)
    {
        ulong* high = Maxima(direction), low = Minima(direction);
        for (int word = 0; word < SampleBits.Words(length); word++)
        {
            byte* bytes = rose + (64L * word);
            ulong before = LaneBits(bytes, lane), after = (before >> 1) | ((ulong)(bytes[64] >> lane) << 63);
            high[word] = before & ~after;
            low[word] = ~before & after;
        }
    }

    /// <summary>Quantised input has ties; after one sift they are gone, so this need not be fast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkWithFlatRuns(int direction, int length)
    {
        for (int t = 0; t < length; t++)
        {
            projection[t] = Project(direction, t);
        }

        TurningPoints.Find(projection.AsSpan(0, length), extrema);
        Unmark(direction);
        int previous = 0;
        foreach (int t in extrema)
        {
            (projection[t] > projection[previous] ? Maxima(direction) : Minima(direction))[t / 64] |= 1UL << t;
            previous = t;
        }
    }

    private void Unmark(int direction)
    {
        new Span<ulong>(Maxima(direction), wordsPerDirection).Clear();
        new Span<ulong>(Minima(direction), wordsPerDirection).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsSilent(int direction, int length)
    {
        // Striding through the signal meets a positive stretch of a slow oscillation sooner.
        const int Step = 37;
        for (int offset = 0; offset < Step; offset++)
        {
            for (int t = offset; t < length; t += Step)
            {
                if (Project(direction, t) >= SiftingRule.SilenceLevel)
                {
                    return false;
                }
            }
        }

        return true;
    }
}

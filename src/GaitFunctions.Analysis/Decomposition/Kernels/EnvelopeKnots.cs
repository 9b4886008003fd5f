using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>
/// The knots of one envelope: the maxima or the minima of a projection, numbered from 0, and one or two mirrored knots
/// beyond each end, so that <see cref="First"/> is negative. Piece k of the spline runs from knot k to knot k + 1.
/// </summary>
internal sealed unsafe class EnvelopeKnots(Arena arena, int capacity)
{
    public const int MaxMirrored = 2;

    private readonly BytePattern* patterns = ListPatterns(arena);
    private int length, extremaCount, startAxis, endAxis;

    /// <summary>Each knot's position in samples, which for a mirrored knot may lie outside the signal.</summary>
    public int* Times { get; } = arena.Allocate<int>(MaxCount(capacity) + Vector128<int>.Count) + MaxMirrored;

    /// <summary>The piece in which each sample lies.</summary>
    public int* PieceOfSample { get; } = arena.Allocate<int>(capacity + Vector256<int>.Count);

    public int First { get; private set; }

    public int Last { get; private set; }

    public static int MaxCount(int samples) => (samples / 2) + (2 * MaxMirrored);

    /// <summary>The sample whose values a knot carries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Source(int knot) => knot < 0 ? (2 * startAxis) - Times[knot] : knot >= extremaCount ? (2 * endAxis) - Times[knot] : Times[knot];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Width(int piece) => Times[piece + 1] - Times[piece];

    /// <summary>Starts anew from the samples marked in <see cref="SampleBits"/>, eight at a time and without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(ulong* extrema, int samples)
    {
        int* times = Times, pieces = PieceOfSample;
        BytePattern* table = patterns;
        Vector128<int> firstSample = Vector128<int>.Zero, step = Vector128.Create(8);
        nint count = 0;
        for (byte* bits = (byte*)extrema, end = bits + ((samples + 7) >> 3); bits < end; bits++, pieces += 8, firstSample += step)
        {
            BytePattern* pattern = table + *bits;
            (pattern->Positions + firstSample).Store(times + count);
            (pattern->Pieces + Vector256.Create((int)count)).Store(pieces);
            count += pattern->Count;
        }

        (length, extremaCount, First, Last) = (samples, (int)count, 0, (int)count - 1);
    }

    /// <summary>The extremum that is so many places from the start or the end, or the furthest if there are fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Extremum(bool fromStart, int place) =>
        Times[fromStart ? Math.Min(place, extremaCount - 1) : Math.Max(extremaCount - 1 - place, 0)];

    /// <summary>Adds the mirror images of those extrema that exist from one place up to but excluding another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reflect(bool atStart, int fromPlace, int toPlace, int axis)
    {
        for (int place = fromPlace; place < Math.Min(toPlace, extremaCount); place++)
        {
            AddImage(atStart, Extremum(atStart, place), axis);
        }
    }

    /// <summary>Adds a sample's mirror image outside all other knots. Each end has one axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddImage(bool atStart, int source, int axis)
    {
        if (atStart)
        {
            (Times[--First], startAxis) = ((2 * axis) - source, axis);
            for (int sample = 0; sample < Times[First + 1]; sample++)
            {
                PieceOfSample[sample] = First;
            }
        }
        else
        {
            (Times[++Last], endAxis) = ((2 * axis) - source, axis);
            for (int sample = Times[Last - 1]; sample < length; sample++)
            {
                PieceOfSample[sample] = Last - 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BytePattern* ListPatterns(Arena arena)
    {
        BytePattern* table = arena.Allocate<BytePattern>(256);
        for (uint bits = 0; bits < 256; bits++)
        {
            int count = 0;
            for (int sample = 0; sample < 8; sample++)
            {
                if (((bits >> sample) & 1) != 0 && count < Vector128<int>.Count)
                {
                    ((int*)&table[bits].Positions)[count++] = sample;
                }

                ((int*)&table[bits].Pieces)[sample] = count - 1;
            }

            table[bits].Count = count;
        }

        return table;
    }

    /// <summary>What one byte of marks means. Extrema of one kind are never neighbours, so it holds four at most.</summary>
    private struct BytePattern
    {
        public Vector256<int> Pieces;
        public Vector128<int> Positions;
        public nint Count;
    }
}

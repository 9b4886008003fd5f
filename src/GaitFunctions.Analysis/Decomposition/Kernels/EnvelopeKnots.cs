using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>The knots of one envelope: the maxima or the minima of a projection, and up to two more beyond each end.</summary>
internal sealed unsafe class EnvelopeKnots(Arena arena, int capacity)
{
    private const int MaxMirrored = 2;

    /// <summary>The positions of each byte's set bits. Extrema of one kind are never neighbours, so four are enough.</summary>
    private static readonly Vector128<int>[] BitPositions = ListBitPositions();

    private readonly int* times = arena.Allocate<int>(MaxCount(capacity) + Vector128<int>.Count) + MaxMirrored;
    private readonly int* sources = arena.Allocate<int>(MaxCount(capacity) + Vector128<int>.Count) + MaxMirrored;
    private readonly int* extremaBeforeWord = arena.Allocate<int>(SampleBits.Words(capacity));
    private ulong* marks;
    private int mirroredBefore, mirroredAfter;

    public int ExtremaCount { get; private set; }

    public int Count => mirroredBefore + ExtremaCount + mirroredAfter;

    /// <summary>Each knot's position in samples, which for a mirrored knot may lie outside the signal.</summary>
    public int* Times => times - mirroredBefore;

    /// <summary>The sample whose values each knot carries.</summary>
    public int* Sources => sources - mirroredBefore;

    public static int MaxCount(int samples) => (samples / 2) + (2 * MaxMirrored);

    /// <summary>Starts anew from the marked samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(ulong* extrema, int length)
    {
        int* list = times, before = extremaBeforeWord;
        nint count = 0;
        Vector128<int> offset = Vector128<int>.Zero;
        fixed (Vector128<int>* positions = BitPositions)
        {
            for (int word = 0; word < SampleBits.Words(length); word++)
            {
                before[word] = (int)count;
                ulong bits = extrema[word];
                for (int part = 0; part < sizeof(ulong); part++, bits >>= 8, offset += Vector128.Create(8))
                {
                    (positions[(byte)bits] + offset).Store(list + count);
                    count += BitOperations.PopCount((uint)(byte)bits);
                }
            }
        }

        new Span<int>(list, (int)count).CopyTo(new Span<int>(sources, (int)count));
        marks = extrema;
        (ExtremaCount, mirroredBefore, mirroredAfter) = ((int)count, 0, 0);
    }

    /// <summary>The extremum that is so many places from the start or the end, or the furthest if there are fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Extremum(bool fromStart, int place) =>
        times[fromStart ? Math.Min(place, ExtremaCount - 1) : Math.Max(ExtremaCount - 1 - place, 0)];

    /// <summary>Adds the mirror images of those extrema that exist from one place up to but excluding another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reflect(bool atStart, int fromPlace, int toPlace, int axis)
    {
        for (int place = fromPlace; place < Math.Min(toPlace, ExtremaCount); place++)
        {
            int source = Extremum(atStart, place);
            Add(atStart, (2 * axis) - source, source);
        }
    }

    /// <summary>Adds a knot outside all others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(bool atStart, int time, int source)
    {
        int index = atStart ? -++mirroredBefore : ExtremaCount + mirroredAfter++;
        times[index] = time;
        sources[index] = source;
    }

    /// <summary>The knot that starts the piece in which a sample lies, found by counting bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint PieceAt(int sample)
    {
        nint extremaSoFar = extremaBeforeWord[sample >> 6] + BitOperations.PopCount(marks[sample >> 6] << ~sample);
        nint knot = extremaSoFar - 1;

        // Mirrored knots are not marked, and the inner one of each end may lie within the signal.
        knot += times[knot] > sample ? -1 : times[knot + 1] < sample ? 1 : 0;
        return knot + mirroredBefore;
    }

    private static Vector128<int>[] ListBitPositions()
    {
        var table = new Vector128<int>[256];
        for (int pattern = 0; pattern < table.Length; pattern++)
        {
            for (int slot = 0, rest = pattern; slot < Vector128<int>.Count && rest != 0; slot++, rest &= rest - 1)
            {
                table[pattern] = table[pattern].WithElement(slot, BitOperations.TrailingZeroCount(rest));
            }
        }

        return table;
    }
}

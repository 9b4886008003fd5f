using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>
/// A not-a-knot cubic spline through whole rows, with channels in the lanes. It is held as its bend at each knot: a
/// sixth of the second derivative. With widths h and chord slopes d of the pieces left (0) and right (1) of a knot,
/// h₀·bend₋₁ + 2(h₀ + h₁)·bend + h₁·bend₊₁ = d₁ − d₀.
/// </summary>
internal sealed unsafe class EnvelopeSpline<TRow>(Arena arena, int capacity, EnvelopeKnots knots, Rows<TRow> signal, Distance* distances)
    where TRow : struct, ILanes<TRow>
{
    private readonly Rows<TRow> bends = new(arena, EnvelopeKnots.MaxCount(capacity));

    /// <summary>After elimination, a knot's bend is its stored row plus this times the next knot's bend.</summary>
    private readonly double* shareOfNext = arena.Allocate<double>(EnvelopeKnots.MaxCount(capacity));

    /// <summary>Solves for the current knots, and adds the change in the bend's slope at each to <paramref name="kinks"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(Rows<TRow> kinks)
    {
        int last = knots.Count - 1;
        if (last == 2)
        {
            bends[0] = bends[1] = bends[2] = (Chord(1) - Chord(0)) * (1 / (3 * (Width(0) + Width(1))));
            return;
        }

        Eliminate(last);
        SolveEnd(last);
        SubstituteBack(last, kinks);
        bends[0] = TRow.MultiplyAdd(bends[1] - bends[2], Width(0) / Width(1), bends[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TRow ValueAt(int sample)
    {
        nint knot = knots.PieceAt(sample);
        int* times = knots.Times, sources = knots.Sources;
        double sinceLeft = distances[sample - times[knot]].Samples, untilRight = distances[times[knot + 1] - sample].Samples;
        double inverseWidth = distances[times[knot + 1] - times[knot]].Inverse;
        double left = untilRight * inverseWidth, right = sinceLeft * inverseWidth, sag = -sinceLeft * untilRight;
        TRow line = TRow.MultiplyAdd(signal[sources[knot + 1]], right, signal[sources[knot]] * left);
        return TRow.MultiplyAdd(bends[knot + 1], Math.FusedMultiplyAdd(sag, right, sag), TRow.MultiplyAdd(bends[knot], Math.FusedMultiplyAdd(sag, left, sag), line));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TRow BendAt(int sample)
    {
        nint knot = knots.PieceAt(sample);
        int* times = knots.Times;
        double right = distances[sample - times[knot]].Samples * distances[times[knot + 1] - times[knot]].Inverse;
        return TRow.MultiplyAdd(bends[knot + 1] - bends[knot], right, bends[knot]);
    }

    private double Width(int piece) => knots.Times[piece + 1] - knots.Times[piece];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TRow Chord(int piece) => (signal[knots.Sources[piece + 1]] - signal[knots.Sources[piece]]) * (1 / Width(piece));

    /// <summary>
    /// The forward sweep of the Thomas algorithm over knots 1 to last − 2. Each pivot is the ratio of two successive
    /// minors of the matrix. Those follow from one another without division, so no step waits for the one before to divide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int last)
    {
        int* times = knots.Times, sources = knots.Sources;
        Rows<TRow> values = signal, rows = bends;
        Distance* distance = distances;
        double* shares = shareOfNext;

        // The first two pieces are one cubic, which takes knot 0 out of the equation of knot 1.
        double outer = Width(0), width = Width(1), minor = outer + (2 * width), coupling = width * (outer - width), share = -width / minor;
        TRow value = values[sources[2]], chord = Chord(1), reduced = (chord - Chord(0)) * (width / (outer + width));
        rows[1] = reduced * (1 / minor);
        shares[1] = (outer - width) / minor;

        for (nint knot = 2; knot < last - 1; knot++)
        {
            Distance* next = distance + (times[knot + 1] - times[knot]);
            double nextMinor = Math.FusedMultiplyAdd(2 * (width + next->Samples), minor, coupling), inversePivot = minor / nextMinor;
            (width, coupling, minor) = (next->Samples, next->NegatedSquare * minor, nextMinor);
            if ((knot & 15) == 0)
            {
                // Only the minors' ratio matters, and they would overflow.
                (coupling, minor) = (next->NegatedSquare * inversePivot, 1);
            }

            TRow nextValue = values[sources[knot + 1]], nextChord = (nextValue - value) * next->Inverse;
            reduced = TRow.MultiplyAdd(reduced, share, nextChord - chord);
            rows[knot] = reduced * inversePivot;
            shares[knot] = share = next->Negated * inversePivot;
            value = nextValue;
            chord = nextChord;
        }
    }

    /// <summary>Solves the last three knots, whose two pieces are one cubic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveEnd(int last)
    {
        double inner = Width(last - 2), outer = Width(last - 1), share = shareOfNext[last - 2];
        TRow reduced = TRow.MultiplyAdd(bends[last - 2], outer - inner, (Chord(last - 1) - Chord(last - 2)) * (inner / (inner + outer)));
        TRow middle = reduced * (1 / ((2 * inner) + outer + ((inner - outer) * share)));
        TRow before = TRow.MultiplyAdd(middle, share, bends[last - 2]);
        bends[last - 2] = before;
        bends[last - 1] = middle;
        bends[last] = TRow.MultiplyAdd(middle - before, outer / inner, middle);
    }

    /// <summary>The backward sweep. Only knots 2 to last − 2 have a kink, and these are never mirrored ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubstituteBack(int last, Rows<TRow> kinks)
    {
        int* times = knots.Times;
        Rows<TRow> rows = bends;
        Distance* distance = distances;
        double* shares = shareOfNext;

        nint nextTime = times[last - 2];
        TRow next = rows[last - 2], nextSlope = (rows[last - 1] - next) * (1 / Width(last - 2));
        for (nint knot = last - 3; knot >= 1; knot--)
        {
            nint time = times[knot];
            TRow bend = TRow.MultiplyAdd(next, shares[knot], rows[knot]), slope = (next - bend) * distance[nextTime - time].Inverse;
            rows[knot] = bend;
            kinks[nextTime] += nextSlope - slope;
            nextTime = time;
            next = bend;
            nextSlope = slope;
        }
    }
}

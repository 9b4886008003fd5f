using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Decomposition.Lanes;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>
/// A not-a-knot cubic spline through whole rows, with channels in the lanes. It is held as its bend at each knot: a
/// sixth of the second derivative. With widths h and chord slopes d of the pieces left (0) and right (1) of a knot,
/// h₀·bend₋₁ + 2(h₀ + h₁)·bend + h₁·bend₊₁ = d₁ − d₀.
/// </summary>
internal sealed unsafe class EnvelopeSpline<TRow>(Arena arena, int capacity, SplineMatrix matrix, Rows<TRow> signal)
    where TRow : struct, ILanes<TRow>
{
    private readonly EnvelopeKnots knots = matrix.Knots;
    private readonly KnotPlan* plans = matrix.Plans;
    private readonly Rows<TRow> bends = new Rows<TRow>(arena, EnvelopeKnots.MaxCount(capacity)).From(EnvelopeKnots.MaxMirrored);

    public SplineReader<TRow> Reader
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(knots.PieceOfSample, knots.Times, plans, bends);
    }

    /// <summary>Solves for the current knots, and adds the change in the bend's slope at each to <paramref name="kinks"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(Rows<TRow> kinks)
    {
        int first = knots.First, second = first + 1, last = knots.Last;
        double outer = knots.Width(first), inner = knots.Width(second);
        TRow chordChange = Chord(second) - Chord(first);
        if (last == second + 1)
        {
            // Three knots give a parabola.
            bends[first] = bends[second] = bends[last] = chordChange * (1 / (3 * (outer + inner)));
            return;
        }

        bends[second] = chordChange * (inner / (outer + inner) * plans[second].InversePivot);
        SweepForwards(second, last);
        SolveEnd(last);
        SweepBack(second, last, kinks.Start);
        bends[first] = TRow.MultiplyAdd(bends[second] - bends[second + 1], outer / inner, bends[second]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TRow Chord(int piece) =>
        (TRow.Load(signal.Start + plans[piece + 1].ValueOffset) - TRow.Load(signal.Start + plans[piece].ValueOffset)) * plans[piece].InverseWidth;

    /// <summary>Leaves the reduced right-hand sides up to knot last − 2, each divided by its pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepForwards(int second, int last)
    {
        double* values = signal.Start;
        Rows<TRow> row = bends.From(second + 1);
        TRow value = TRow.Load(values + plans[second + 1].ValueOffset), chord = Chord(second), reduced = bends[second];

        // The second knot's equation is not symmetric, so it hands on another share than it takes back.
        double share = -knots.Width(second);
        for (KnotPlan* plan = plans + second + 1, end = plans + last - 1; plan < end; plan++, row = row.From(1))
        {
            TRow nextValue = TRow.Load(values + plan[1].ValueOffset), nextChord = (nextValue - value) * plan->InverseWidth;
            reduced = TRow.MultiplyAdd(reduced, share, nextChord - chord);
            row[0] = reduced * plan->InversePivot;
            share = plan->Share;
            value = nextValue;
            chord = nextChord;
        }
    }

    /// <summary>Solves the last three knots, whose two pieces are one cubic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveEnd(int last)
    {
        double inner = knots.Width(last - 2), outer = knots.Width(last - 1), share = plans[last - 2].Share;
        TRow reduced = TRow.MultiplyAdd(bends[last - 2], outer - inner, (Chord(last - 1) - Chord(last - 2)) * (inner / (inner + outer)));
        TRow middle = reduced * (1 / ((2 * inner) + outer + ((inner - outer) * share)));
        TRow before = TRow.MultiplyAdd(middle, share, bends[last - 2]);
        bends[last - 2] = before;
        bends[last - 1] = middle;
        bends[last] = TRow.MultiplyAdd(middle - before, outer / inner, middle);
    }

    /// <summary>Solves knots last − 3 down to the second. The outer two knots of each end, mirrored or not, have no kink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SweepBack(int second, int last, double* kinks)
    {
        Rows<TRow> row = bends.From(last - 3);
        TRow nextBend = row[1], nextSlope = (row[2] - nextBend) * plans[last - 2].InverseWidth;
        for (KnotPlan* plan = plans + last - 3, end = plans + second; plan >= end; plan--, row = row.From(-1))
        {
            TRow bend = TRow.MultiplyAdd(nextBend, plan->Share, row[0]), slope = (nextBend - bend) * plan->InverseWidth;
            row[0] = bend;
            double* kink = kinks + plan[1].ValueOffset;
            (nextSlope - slope + TRow.Load(kink)).Store(kink);
            nextBend = bend;
            nextSlope = slope;
        }
    }
}

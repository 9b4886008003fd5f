using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>What the channels share of one knot and of the piece that it starts.</summary>
internal struct KnotPlan
{
    /// <summary>Where the knot's values lie, in doubles from the start of the signal.</summary>
    public uint ValueOffset;

    /// <summary>Plus a sample, its place in the table of <see cref="PieceWeights"/>; negative if the piece is too wide for it.</summary>
    public int WeightOffset;

    public double InverseWidth;

    public double InversePivot;

    /// <summary>Elimination adds this share of the knot's equation to the next, and later of the next bend to this one.</summary>
    public double Share;
}

/// <summary>The part of solving a spline that depends only on where its knots are, and so serves every channel.</summary>
internal sealed unsafe class SplineMatrix(Arena arena, int capacity, int rowWidth)
{
    /// <summary>Each knot multiplies the minor by twice the width of its two pieces at most, so by less than 10⁷.</summary>
    private const int KnotsBeforeOverflow = 32;

    private readonly Width* widths = ListWidths(arena, capacity);

    public EnvelopeKnots Knots { get; } = new(arena, capacity);

    /// <summary>Numbered like the knots. The first and the last two have no pivot and no share.</summary>
    public KnotPlan* Plans { get; } = arena.Allocate<KnotPlan>(EnvelopeKnots.MaxCount(capacity)) + EnvelopeKnots.MaxMirrored;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factorise()
    {
        int first = Knots.First, last = Knots.Last;
        foreach (int knot in (ReadOnlySpan<int>)[first, first + 1, last - 1])
        {
            Width width = widths[Knots.Width(knot)];
            Plans[knot] = new() { ValueOffset = (uint)(Knots.Source(knot) * rowWidth), WeightOffset = width.WeightOffset - Knots.Times[knot], InverseWidth = width.Inverse };
        }

        Plans[last].ValueOffset = (uint)(Knots.Source(last) * rowWidth);

        // The first two pieces are one cubic, which takes the first knot out of the second one's equation.
        double outer = Knots.Width(first), inner = Knots.Width(first + 1), pivot = outer + (2 * inner);
        (Plans[first + 1].InversePivot, Plans[first + 1].Share) = (1 / pivot, (outer - inner) / pivot);
        Eliminate(first + 2, last - 1, pivot, inner * (outer - inner));
    }

    /// <summary>Knots lie on samples, so every width that can occur, mirrored pieces included, can be listed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Width* ListWidths(Arena arena, int capacity)
    {
        Width* table = arena.Allocate<Width>(2L * capacity);
        for (int width = 1; width < 2 * capacity; width++)
        {
            table[width] = new(1.0 / width, -width, -(double)width * width, PieceWeights.TableOffset(width));
        }

        return table;
    }

    /// <summary>
    /// Gaussian elimination over knots that are not mirrored. Each pivot is the ratio of two successive leading minors.
    /// Those follow from one another without division, so no step has to wait for the one before to divide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int from, int to, double minor, double coupling)
    {
        Width* table = widths, before = table + Knots.Width(from - 1);
        KnotPlan* plan = Plans + from;
        int stride = rowWidth;
        for (int* time = Knots.Times + from, end = Knots.Times + to; time < end;)
        {
            for (int* pause = end - time > KnotsBeforeOverflow ? time + KnotsBeforeOverflow : end; time < pause; time++, plan++)
            {
                int start = *time;
                Width* width = table + (uint)(time[1] - start);
                double nextMinor = Math.FusedMultiplyAdd(-2 * (before->Negated + width->Negated), minor, coupling), inversePivot = minor / nextMinor;
                plan->ValueOffset = (uint)(start * stride);
                plan->WeightOffset = width->WeightOffset - start;
                plan->InverseWidth = width->Inverse;
                plan->InversePivot = inversePivot;
                plan->Share = width->Negated * inversePivot;
                coupling = width->NegatedSquare * minor;
                minor = nextMinor;
                before = width;
            }

            // Only their ratio matters.
            (coupling, minor) = (coupling / minor, 1);
        }
    }

    private readonly record struct Width(double Inverse, double Negated, double NegatedSquare, int WeightOffset);
}

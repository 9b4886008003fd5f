namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>Knots lie on samples, so what a spline needs of the distance between two can be looked up.</summary>
internal readonly record struct Distance(double Samples, double Inverse, double Negated, double NegatedSquare)
{
    /// <summary>Every distance that can occur between the knots of a signal, mirrored ones included.</summary>
    public static unsafe Distance* Table(Arena arena, int capacity)
    {
        Distance* table = arena.Allocate<Distance>(2L * capacity);
        for (int samples = 1; samples < 2 * capacity; samples++)
        {
            table[samples] = new(samples, 1.0 / samples, -samples, -(double)samples * samples);
        }

        return table;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Entropy;

/// <summary>
/// Counts the states within a Chebyshev distance of given states. The states are sorted by their first vertical column,
/// so each is compared only with the run that is near enough in that column.
/// </summary>
internal sealed class PgmeMatchCounter
{
    private const int SortColumn = 2;

    private readonly double[][] sorted = [.. Enumerable.Repeat(Array.Empty<double>(), PgmeEmbedding.Dimensions)];
    private int[] order = [];
    private int[] rankOf = [];

    /// <summary>Takes the states, indexed by column and then row, that later counts refer to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(double[][] states)
    {
        int rows = states[0].Length;
        if (order.Length != rows)
        {
            (order, rankOf) = (new int[rows], new int[rows]);
            for (int column = 0; column < sorted.Length; column++)
            {
                // The last vector of a run may reach past the end, where nothing must match.
                sorted[column] = new double[rows + Vector<double>.Count];
                sorted[column].AsSpan(rows).Fill(double.PositiveInfinity);
            }
        }

        for (int row = 0; row < rows; row++)
        {
            (order[row], sorted[SortColumn][row]) = (row, states[SortColumn][row]);
        }

        Array.Sort(sorted[SortColumn], order, 0, rows);
        for (int rank = 0; rank < rows; rank++)
        {
            rankOf[order[rank]] = rank;
            for (int column = 0; column < sorted.Length; column++)
            {
                sorted[column][rank] = states[column][order[rank]];
            }
        }
    }

    /// <summary>Sums, over the given rows, the other rows nearer than the tolerance in six and in nine columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (long Cx, long Cy) Count(int[] rows, double tolerance)
    {
        double[] keys = sorted[SortColumn];
        Vector<double> limit = new(tolerance);
        Vector<long> cx = Vector<long>.Zero, cy = Vector<long>.Zero;
        foreach (int row in rows)
        {
            int rank = rankOf[row];
            for (int other = FirstWithin(keys, rank, tolerance); keys[other] - keys[rank] < tolerance; other += Vector<double>.Count)
            {
                // A lane that matches holds −1.
                Vector<long> near = Near(0, rank, other, limit) & Near(1, rank, other, limit) & Near(2, rank, other, limit)
                    & Near(3, rank, other, limit) & Near(4, rank, other, limit) & Near(5, rank, other, limit);
                cx -= near;
                cy -= near & Near(6, rank, other, limit) & Near(7, rank, other, limit) & Near(8, rank, other, limit);
            }
        }

        // Each row has matched itself.
        return (Vector.Sum(cx) - rows.Length, Vector.Sum(cy) - rows.Length);
    }

    private static int FirstWithin(double[] keys, int rank, double tolerance)
    {
        int low = 0, high = rank;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = keys[rank] - keys[middle] < tolerance ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<long> Near(int column, int rank, int other, Vector<double> limit) =>
        Vector.LessThan(Vector.Abs(new Vector<double>(sorted[column], other) - new Vector<double>(sorted[column][rank])), limit);
}

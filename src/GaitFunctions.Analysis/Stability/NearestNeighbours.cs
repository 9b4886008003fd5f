using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Stability;

/// <summary>
/// Exact nearest neighbours, found lag by lag. All pairs of states that lie one lag apart draw on the same squared
/// differences of samples, so each of those is computed once, and each distance serves both ends of its pair.
/// In seven dimensions this beats searches that prune.
/// </summary>
internal static class NearestNeighbours
{
    /// <summary>
    /// For each of the first <paramref name="count"/> states, the nearest of them at least <paramref name="leastSeparation"/> samples
    /// away, or <see cref="Neighbour.None"/>.
    /// </summary>
    /// <remarks>Of equally near states the earliest wins.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Neighbour[] Find(StateSpace space, int count, int leastSeparation)
    {
        int stateSpan = (space.Embedding.Dimension - 1) * space.Embedding.Delay;
        double[] differences = new double[count + stateSpan + StateSpace.BlockLength];
        double[] nearest = new double[count + StateSpace.BlockLength];
        long[] offsets = new long[nearest.Length];
        Array.Fill(nearest, Neighbour.None.SquaredDistance);
        for (int lag = leastSeparation; lag < count; lag++)
        {
            int pairCount = count - lag;
            space.SquaredDifferences(lag, pairCount + stateSpan, differences);

            // The last block may reach past the last pair.
            Vector512.Create(double.PositiveInfinity).CopyTo(differences, pairCount + stateSpan);
            TryPairs(differences, space.Embedding, lag, pairCount, nearest, offsets);
        }

        var neighbours = new Neighbour[count];
        for (int state = 0; state < count; state++)
        {
            neighbours[state] = offsets[state] == 0 ? Neighbour.None : new(state + (int)offsets[state], nearest[state]);
        }

        return neighbours;
    }

    /// <summary>Tries every pair: the version against which <see cref="Find"/> is tested and timed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Neighbour[] FindPlainly(StateSpace space, int count, int leastSeparation)
    {
        var neighbours = new Neighbour[count];
        for (int state = 0; state < count; state++)
        {
            neighbours[state] = Neighbour.None;
            for (int other = 0; other < count; other++)
            {
                var candidate = new Neighbour(other, space.SquaredDistance(state, other));
                if (Math.Abs(other - state) >= leastSeparation && candidate.SquaredDistance < neighbours[state].SquaredDistance)
                {
                    neighbours[state] = candidate;
                }
            }
        }

        return neighbours;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TryPairs(double[] differences, Embedding embedding, int lag, int pairCount, double[] nearest, long[] offsets)
    {
        (nuint delay, nuint stateSpan) = ((nuint)embedding.Delay, (nuint)((embedding.Dimension - 1) * embedding.Delay));
        for (nuint early = 0; early < (nuint)pairCount; early += StateSpace.BlockLength)
        {
            Vector512<double> distances = Block(differences, early);
            for (nuint sample = early + delay; sample <= early + stateSpan; sample += delay)
            {
                distances += Block(differences, sample);
            }

            nuint late = early + (nuint)lag;
            if (Vector512.LessThanOrEqualAny(distances, Vector512.MaxNative(Block(nearest, early), Block(nearest, late))))
            {
                // Lags grow, so on a tie the neighbour that lies behind is the earliest so far, and the one ahead never is.
                Keep(Vector512.LessThan(distances, Block(nearest, early)), distances, lag, early, nearest, offsets);
                Keep(Vector512.LessThanOrEqual(distances, Block(nearest, late)), distances, -lag, late, nearest, offsets);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Keep(Vector512<double> isNearer, Vector512<double> distances, long offset, nuint start, double[] nearest, long[] offsets)
    {
        Vector512.ConditionalSelect(isNearer, distances, Block(nearest, start)).CopyTo(nearest, (int)start);
        Vector512.ConditionalSelect(isNearer.AsInt64(), Vector512.Create(offset), Block(offsets, start)).CopyTo(offsets, (int)start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Block<T>(T[] values, nuint start) => Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), start);
}

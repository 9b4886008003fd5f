using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Stability;

/// <summary>
/// Exact nearest neighbours. With the states sorted by their first coordinate, a search spreads outwards from a
/// state and stops where that coordinate alone is further off than the best neighbour so far.
/// </summary>
internal static class NearestNeighbours
{
    /// <summary>For each of the first <paramref name="count"/> states, the nearest of them at least <paramref name="leastSeparation"/> samples away, or <see cref="Neighbour.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Neighbour[] Find(StateSpace space, int count, int leastSeparation)
    {
        (double[] keys, int[] states) = Series.Sorted(space.Coordinate(0)[..count]);
        StateSpace sorted = space.Select(states);
        var neighbours = new Neighbour[count];
        for (int rank = 0; rank < count; rank++)
        {
            Neighbour best = Neighbour.None;
            int up = rank;
            int down = rank - 1;
            bool searching = true;
            while (searching)
            {
                searching = false;
                if (up < count && Square(keys[up] - keys[rank]) <= best.SquaredDistance)
                {
                    best = NearestInBlock(sorted, states, rank, up, leastSeparation, best);
                    up += StateSpace.BlockLength;
                    searching = true;
                }

                if (down >= 0 && Square(keys[down] - keys[rank]) <= best.SquaredDistance)
                {
                    down -= StateSpace.BlockLength;
                    best = NearestInBlock(sorted, states, rank, Math.Max(0, down + 1), leastSeparation, best);
                    searching = true;
                }
            }

            neighbours[states[rank]] = best;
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
                if (Math.Abs(other - state) >= leastSeparation && candidate.IsNearerThan(neighbours[state]))
                {
                    neighbours[state] = candidate;
                }
            }
        }

        return neighbours;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Neighbour NearestInBlock(StateSpace sorted, int[] states, int rank, int blockStart, int leastSeparation, Neighbour best)
    {
        Vector512<double> distances = sorted.SquaredDistancesTo(rank, blockStart);
        for (ulong lanes = Vector512.LessThanOrEqual(distances, Vector512.Create(best.SquaredDistance)).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            var candidate = new Neighbour(states[blockStart + lane], distances[lane]);
            if (Math.Abs(candidate.State - states[rank]) >= leastSeparation && candidate.IsNearerThan(best))
            {
                best = candidate;
            }
        }

        return best;
    }

    private static double Square(double value) => value * value;
}

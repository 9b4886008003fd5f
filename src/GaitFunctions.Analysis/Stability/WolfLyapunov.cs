using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GaitFunctions.Analysis.Stability;

/// <summary>
/// The largest Lyapunov exponent by Wolf, Swift, Swinney and Vastano 1985, with the VU Amsterdam toolbox's thresholds.
/// One neighbour is followed along the trajectory, and after each delay is swapped for a nearer one in the same direction.
/// </summary>
public static class WolfLyapunov
{
    /// <summary>Gives the exponent in nats per second, or null if the trajectory runs out of usable neighbours.</summary>
    /// <param name="series">Evenly spaced values, at least 3·dimension·delay + 2 of them.</param>
    /// <param name="rateHz">Their sampling rate: above 0.</param>
    /// <param name="embedding">The dimension and delay.</param>
    /// <exception cref="AnalysisException">The series is too short, constant, or holds a value that is not finite.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An argument is outside its range.</exception>
    public static double? Compute(ReadOnlySpan<double> series, double rateHz, Embedding embedding)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rateHz);
        long leastStates = (((2L * embedding.Dimension) + 1) * embedding.Delay) + 2;
        return PerSample(embedding.Apply(series, leastStates, "Wolf's exponent")) * rateHz;
    }

    internal static double? PerSample(StateSpace space)
    {
        int step = space.Embedding.Delay;
        var search = new ReplacementSearch(space, space.Count - step, space.Embedding.Dimension * step);
        int neighbour = search.Nearest(0);
        int state = 0;
        double logGrowth = 0;
        for (; state + step < space.Count; state += step)
        {
            if (neighbour < 0)
            {
                return null;
            }

            logGrowth += Math.Log(space.SquaredDistance(state + step, neighbour + step) / space.SquaredDistance(state, neighbour)) / 2;
            neighbour = search.Replace(state + step, neighbour + step);
        }

        return double.IsFinite(logGrowth / state) ? logGrowth / state : null;
    }

    /// <summary>Looks among the first <paramref name="candidateCount"/> states, more than <paramref name="excludedSamples"/> away in time.</summary>
    private sealed class ReplacementSearch(StateSpace space, int candidateCount, int excludedSamples)
    {
        private const int RadiusCount = 5;

        /// <summary>The cones that are tried in turn, narrowest first. The last takes every direction.</summary>
        private static readonly double[] ConeCosines = [Math.Cos(0.3), Math.Cos(0.6), Math.Cos(1.2), 0];

        private readonly double radius = space.Spread() / 10;
        private readonly double[] squaredDistances = new double[space.Count + StateSpace.BlockLength];
        private readonly double[] dots = new double[space.Count + StateSpace.BlockLength];

        /// <summary>The nearest candidate, or −1.</summary>
        public int Nearest(int state)
        {
            space.Survey(state, state, squaredDistances, dots);
            Neighbour nearest = Neighbour.None;
            for (int other = 0; other < candidateCount; other++)
            {
                if (IsCandidate(state, other) && squaredDistances[other] < nearest.SquaredDistance)
                {
                    nearest = new(other, squaredDistances[other]);
                }
            }

            return nearest.State;
        }

        /// <summary>A candidate from the narrowest cone around the old neighbour that has any. Without one the old neighbour stays while it can.</summary>
        public int Replace(int state, int oldNeighbour)
        {
            space.Survey(state, oldNeighbour, squaredDistances, dots);
            foreach (double cosine in ConeCosines)
            {
                if (BestInCone(state, cosine * cosine * squaredDistances[oldNeighbour]) is >= 0 and int replacement)
                {
                    return replacement;
                }
            }

            return oldNeighbour < candidateCount ? oldNeighbour : Nearest(state);
        }

        /// <summary>The best aligned candidate within the fewest radii, or −1. Alignment is the squared cosine times the old squared distance.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int BestInCone(int state, double leastAlignment)
        {
            (int State, int Radii, double Alignment) best = (-1, RadiusCount, -1);
            for (int blockStart = 0; blockStart < candidateCount; blockStart += StateSpace.BlockLength)
            {
                Vector512<double> squares = Vector512.Create(squaredDistances, blockStart), products = Vector512.Create(dots, blockStart);
                Vector512<double> inReach = Vector512.LessThanOrEqual(squares, Vector512.Create(best.Radii * radius * best.Radii * radius));
                Vector512<double> inCone = Vector512.GreaterThanOrEqual(products * products, leastAlignment * squares);
                for (ulong lanes = (inReach & inCone).ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
                {
                    int other = blockStart + BitOperations.TrailingZeroCount(lanes);
                    int radii = (int)Math.Ceiling(Math.Sqrt(squaredDistances[other]) / radius);
                    double alignment = dots[other] * dots[other] / squaredDistances[other];
                    if (IsCandidate(state, other) && (radii < best.Radii || (radii == best.Radii && alignment > best.Alignment)))
                    {
                        best = (other, radii, alignment);
                    }
                }
            }

            return best.State;
        }

        /// <summary>Nearer than half the radius, a distance is taken for noise.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool IsCandidate(int state, int other) =>
            other < candidateCount && Math.Abs(other - state) > excludedSamples && squaredDistances[other] >= radius * radius / 4;
    }
}

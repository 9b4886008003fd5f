using System.Runtime.CompilerServices;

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
        return PerSample(embedding.Apply(series, leastStates, "Wolf's exponent"), embedding) * rateHz;
    }

    internal static double? PerSample(StateSpace space, Embedding embedding)
    {
        int step = embedding.Delay;
        var search = new ReplacementSearch(space, space.Count - step, embedding.Dimension * step);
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

        /// <summary>The cones that are tried in turn, narrowest first. A fourth takes every direction.</summary>
        private static readonly double[] ConeCosines = [Math.Cos(0.3), Math.Cos(0.6), Math.Cos(1.2)];

        private readonly double radius = space.Spread() / 10;
        private readonly Neighbour[] buffer = new Neighbour[space.Count];

        /// <summary>The nearest candidate, or −1.</summary>
        public int Nearest(int state)
        {
            Neighbour nearest = Neighbour.None;
            foreach (Neighbour neighbour in space.Within(state, double.MaxValue, buffer))
            {
                if (IsCandidate(state, neighbour) && neighbour.IsNearerThan(nearest))
                {
                    nearest = neighbour;
                }
            }

            return nearest.State;
        }

        /// <summary>The best aligned candidate in the narrowest cone and, within it, the smallest radius. Without one the old neighbour stays while it can.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Replace(int state, int oldNeighbour)
        {
            double oldDistance = Math.Sqrt(space.SquaredDistance(state, oldNeighbour));
            (int State, int Tier, double Cosine) best = (-1, int.MaxValue, 0);
            foreach (Neighbour neighbour in space.Within(state, Math.Pow(RadiusCount * radius, 2), buffer))
            {
                double distance = Math.Sqrt(neighbour.SquaredDistance);
                int ring = Math.Min((int)Math.Ceiling(distance / radius), RadiusCount);
                if (ring > best.Tier || !IsCandidate(state, neighbour))
                {
                    continue;
                }

                double cosine = Math.Abs(space.DotOfOffsets(state, neighbour.State, oldNeighbour)) / oldDistance / distance;
                int tier = (Cone(cosine) * RadiusCount) + ring;
                if (tier < best.Tier || (tier == best.Tier && cosine > best.Cosine))
                {
                    best = (neighbour.State, tier, cosine);
                }
            }

            return best.State >= 0 ? best.State : oldNeighbour < candidateCount ? oldNeighbour : Nearest(state);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Cone(double cosine) => cosine >= ConeCosines[0] ? 0 : cosine >= ConeCosines[1] ? 1 : cosine >= ConeCosines[2] ? 2 : 3;

        /// <summary>Nearer than half the radius, a distance is taken for noise.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool IsCandidate(int state, Neighbour neighbour) =>
            neighbour.State < candidateCount && Math.Abs(neighbour.State - state) > excludedSamples && neighbour.SquaredDistance >= radius * radius / 4;
    }
}

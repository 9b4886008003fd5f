using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>
/// Decides the stop rule from the amplitude at as few samples as it can. To go on sifting, it is enough to show that σ
/// is too high at 7.5% of the samples, so those where it has lately been highest are probed first. Estimates only choose
/// the probes: every verdict rests on exact values, and sifting stops only once every sample has been probed.
/// </summary>
internal sealed class StopRuleJudge(int capacity)
{
    private const int Levels = 128;

    /// <summary>The amplitude when each sample was last probed.</summary>
    private readonly double[] knownAmplitude = new double[capacity];

    /// <summary>A moving average of σ over the latest sifts.</summary>
    private readonly double[] recentSigma = new double[capacity];
    private readonly double[] estimatedSigma = new double[capacity];
    private readonly bool[] probed = new bool[capacity];
    private readonly int[] probes = new int[capacity + 1];
    private readonly byte[] levelOf = new byte[capacity];
    private int length, needed, probeCount, probedCount, excessCount, round, sifts, budget;
    private bool hasZeroAmplitude;

    public static double[] K = [0.3, 1.1, 1.5, 0.5, 1.2, 1.5, 32];
    public static long Passes, Probes, Sifts, KnotsFitted;
    private int extrema;

    public void StartMode(int samples)
    {
        (length, sifts) = (samples, 0);
        needed = (int)(SiftingRule.ToleratedShare * samples) + 1;
    }

    /// <summary>The samples to probe while the mean envelope is still unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> FirstProbes(int extremaPerDirection)
    {
        extrema = extremaPerDirection; Sifts++;
        Array.Clear(probed);
        (probeCount, probedCount, excessCount, round, hasZeroAmplitude) = (0, 0, 0, 0, false);
        if (sifts == 0)
        {
            for (int t = 0; t < length; t += 11)
            {
                probes[probeCount++] = t;
            }
        }
        else
        {
            // Fitting the envelopes again costs about as much as one probe per two extrema, and then few probes miss.
            ChooseHighest(recentSigma, budget < (needed * K[4]) + (extremaPerDirection * K[3]) ? budget : 0);
        }

        return probes.AsSpan(0, probeCount);
    }

    /// <summary>Further samples to probe after <see cref="IsMode"/> could not decide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> MoreProbes()
    {
        int likely = 0;
        bool spike = false;
        for (int t = 0; t < length; t++)
        {
            likely += !probed[t] & estimatedSigma[t] > SiftingRule.UsualLimit ? 1 : 0;
            spike |= estimatedSigma[t] > SiftingRule.HardLimit;
        }

        int missing = needed - excessCount;
        ChooseHighest(estimatedSigma, ++round > 1 ? length : spike && likely < missing ? (int)K[6] : likely >= missing ? (int)((missing * K[5]) + K[6]) : length);
        return probes.AsSpan(0, probeCount);
    }

    /// <summary>Whether sifting stops, or null if the probes so far do not tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool? IsMode(ReadOnlySpan<double> meanSizes, ReadOnlySpan<double> amplitudes)
    {
        Passes++; Probes += probeCount; KnotsFitted += extrema;
        bool passesHardLimit = false;
        for (int i = 0; i < probeCount; i++)
        {
            int t = probes[i];
            (probed[t], knownAmplitude[t]) = (true, amplitudes[i]);
            hasZeroAmplitude |= amplitudes[i] == 0;
            double sigma = meanSizes[t] / amplitudes[i];
            excessCount += sigma > SiftingRule.UsualLimit ? 1 : 0;
            passesHardLimit |= sigma > SiftingRule.HardLimit;
        }

        probedCount += probeCount;
        for (int t = 0; t < length; t++)
        {
            if (sifts == 0 && !probed[t])
            {
                knownAmplitude[t] = knownAmplitude[t - 1];
            }

            estimatedSigma[t] = meanSizes[t] / knownAmplitude[t];
        }

        if (passesHardLimit || SiftingRule.IsTooMany(excessCount, length))
        {
            Learn();
            return false;
        }

        return probedCount == length ? true : null;
    }

    private static int Level(double sigma) => (int)Math.Clamp((BitConverter.DoubleToInt64Bits(sigma) >> 49) - ((1023 - 10) << 3), 0, Levels - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn()
    {
        Span<int> samples = stackalloc int[Levels], hits = stackalloc int[Levels];
        double weight = sifts == 0 ? 1 : K[0];
        for (int t = 0; t < length; t++)
        {
            int level = Level(recentSigma[t]);
            samples[level]++;
            hits[level] += estimatedSigma[t] > SiftingRule.UsualLimit ? 1 : 0;
            recentSigma[t] += weight * (Math.Min(estimatedSigma[t], 0.2) - recentSigma[t]);
        }

        int found = 0, used = 0;
        double want = needed * K[1];
        int at = Levels - 1;
        for (; at >= 0 && found + hits[at] < want; at--)
        {
            (found, used) = (found + hits[at], used + samples[at]);
        }

        budget = at < 0 ? length : used + (int)(samples[at] * (want - found) / hits[at]);
        sifts++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseHighest(double[] sigma, int count)
    {
        Span<int> samples = stackalloc int[Levels];
        for (int t = 0; t < length; t++)
        {
            levelOf[t] = (byte)Level(sigma[t]);
            samples[levelOf[t]] += probed[t] ? 0 : 1;
        }

        int lowest = Levels - 1, room = count;
        for (; lowest > 0 && samples[lowest] < room; lowest--)
        {
            room -= samples[lowest];
        }

        probeCount = 0;
        for (int t = 0; t < length; t++)
        {
            if (!probed[t] && (levelOf[t] > lowest || (levelOf[t] == lowest && room-- > 0)))
            {
                probes[probeCount++] = t;
            }
        }
    }
}

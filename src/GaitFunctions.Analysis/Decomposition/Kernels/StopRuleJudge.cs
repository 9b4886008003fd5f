using System.Runtime.CompilerServices;

namespace GaitFunctions.Analysis.Decomposition.Kernels;

/// <summary>
/// Decides the stop rule from the amplitude at as few samples as it can. To go on sifting, it is enough to show that σ
/// is too high at 7.5% of the samples, so those where it was highest one sift ago are probed first. Estimates only choose
/// the probes: every verdict rests on exact values, and a mode is accepted only once every sample has been probed.
/// </summary>
internal sealed class StopRuleJudge(int capacity)
{
    /// <summary>Before the first subtraction σ is too high nearly everywhere, so every eleventh sample will do.</summary>
    private const int OpeningStride = 11;

    // A probe too many costs little and a probe too few costs fitting every envelope again. These margins were the
    // cheapest on laboratory walks; they cannot change a result.
    private const double FirstRoundMargin = 1.15, SecondRoundMargin = 1.5;
    private const int SecondRoundExtra = 32;

    /// <summary>Estimates of σ are ranked in eight levels per octave, from 2⁻¹⁰ up.</summary>
    private const int Levels = 128;

    private readonly double[] lastKnownAmplitude = new double[capacity];
    private readonly double[] estimatedSigma = new double[capacity];
    private readonly byte[] previousLevels = new byte[capacity], currentLevels = new byte[capacity];
    private readonly bool[] probed = new bool[capacity];
    private readonly int[] probes = new int[capacity + 1];
    private int length, probeCount, unprobedCount, excessCount, firstRoundCount;
    private bool isFirstSift, hasHadSecondRound;

    private int ExcessNeeded => (int)(SiftingRule.ToleratedShare * length) + 1;

    public void StartMode(int samples) => (length, isFirstSift) = (samples, true);

    /// <summary>Starts on a new mean envelope, and names the samples to probe while that is still unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> FirstProbes()
    {
        Array.Clear(probed);
        (probeCount, unprobedCount, excessCount, hasHadSecondRound) = (0, length, 0, false);
        if (!isFirstSift)
        {
            return HighestUnprobed(previousLevels, firstRoundCount);
        }

        for (int t = 0; t < length; t += OpeningStride)
        {
            probes[probeCount++] = t;
        }

        return probes.AsSpan(0, probeCount);
    }

    /// <summary>Further samples to probe after <see cref="IsMode"/> could not decide: a few if they look enough, else all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> MoreProbes()
    {
        int missing = ExcessNeeded - excessCount, likely = 0;
        bool spikeIsLikely = false;
        for (int t = 0; t < length; t++)
        {
            currentLevels[t] = Level(estimatedSigma[t]);
            likely += !probed[t] && estimatedSigma[t] > SiftingRule.UsualLimit ? 1 : 0;
            spikeIsLikely |= estimatedSigma[t] > SiftingRule.HardLimit;
        }

        int count = hasHadSecondRound ? length
            : likely >= missing ? (int)(SecondRoundMargin * missing) + SecondRoundExtra
            : spikeIsLikely ? SecondRoundExtra
            : length;
        hasHadSecondRound = true;
        return HighestUnprobed(currentLevels, count);
    }

    /// <summary>Whether sifting stops, or null if the probes so far do not tell.</summary>
    /// <param name="meanSizes">The size of the mean envelope at every sample.</param>
    /// <param name="amplitudes">The amplitude at each of the samples last named.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool? IsMode(ReadOnlySpan<double> meanSizes, ReadOnlySpan<double> amplitudes)
    {
        bool hasSpike = false;
        for (int i = 0; i < probeCount; i++)
        {
            int t = probes[i];
            double sigma = meanSizes[t] / amplitudes[i];
            probed[t] = true;
            lastKnownAmplitude[t] = amplitudes[i];
            excessCount += sigma > SiftingRule.UsualLimit ? 1 : 0;
            hasSpike |= sigma > SiftingRule.HardLimit;
        }

        unprobedCount -= probeCount;
        Estimate(meanSizes);
        bool? verdict = amplitudes.Contains(0) ? SiftingRule.IsMet(meanSizes)
            : hasSpike || SiftingRule.IsTooMany(excessCount, length) ? false
            : unprobedCount == 0 ? true
            : null;
        if (verdict == false)
        {
            PlanNextSift();
        }

        return verdict;
    }

    /// <summary>The exponent and the first three bits of the mantissa.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Level(double sigma) => (byte)Math.Clamp((BitConverter.DoubleToInt64Bits(sigma) >> 49) - ((1023 - 10) << 3), 0, Levels - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Estimate(ReadOnlySpan<double> meanSizes)
    {
        for (int t = 0; t < meanSizes.Length; t++)
        {
            if (isFirstSift && !probed[t])
            {
                lastKnownAmplitude[t] = lastKnownAmplitude[t - 1];
            }

            estimatedSigma[t] = meanSizes[t] / lastKnownAmplitude[t];
        }
    }

    /// <summary>Allows the next sift as many probes as this one would have needed, going down the previous ranking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlanNextSift()
    {
        Span<int> samples = stackalloc int[Levels], hits = stackalloc int[Levels];
        for (int t = 0; t < length; t++)
        {
            byte level = Level(estimatedSigma[t]), previous = isFirstSift ? level : previousLevels[t];
            samples[previous]++;
            hits[previous] += estimatedSigma[t] > SiftingRule.UsualLimit ? 1 : 0;
            previousLevels[t] = level;
        }

        double wanted = FirstRoundMargin * ExcessNeeded;
        (firstRoundCount, isFirstSift) = (0, false);
        for (int level = Levels - 1; level >= 0 && wanted > 0; wanted -= hits[level--])
        {
            firstRoundCount += hits[level] <= wanted ? samples[level] : (int)Math.Ceiling(samples[level] * wanted / hits[level]);
        }
    }

    /// <summary>The unprobed samples of the highest levels, in order of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> HighestUnprobed(byte[] levelOf, int count)
    {
        Span<int> samples = stackalloc int[Levels];
        for (int t = 0; t < length; t++)
        {
            samples[levelOf[t]] += probed[t] ? 0 : 1;
        }

        int lowest = Levels - 1;
        while (lowest > 0 && samples[lowest] < count)
        {
            count -= samples[lowest--];
        }

        // Which samples qualify is hard to predict, so each is written down and kept by counting it.
        int kept = 0;
        for (int t = 0; t < length; t++)
        {
            int level = probed[t] ? -1 : levelOf[t];
            count -= level == lowest ? 1 : 0;
            probes[kept] = t;
            kept += level >= lowest + (count < 0 ? 1 : 0) ? 1 : 0;
        }

        probeCount = kept;
        return probes.AsSpan(0, kept);
    }
}

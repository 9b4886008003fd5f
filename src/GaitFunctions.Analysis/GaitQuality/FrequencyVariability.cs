using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Signals;
using GaitFunctions.Analysis.Walking;

namespace GaitFunctions.Analysis.GaitQuality;

/// <summary>How unevenly the stride's phase advances, read from each harmonic and averaged by their power (Rispens et al. 2015).</summary>
internal static class FrequencyVariability
{
    /// <summary>Half the width of the band that isolates a harmonic, in stride frequencies.</summary>
    private const double HalfWidth = 1.0 / 3;

    /// <summary>The SD of the phase gained in one stride time, in radians of the stride cycle.</summary>
    public static double Of(double[] signal, double strideHz, Harmonics power)
    {
        int strideSamples = StrideFrequency.SamplesPerStride(strideHz);
        int[] harmonics = [.. Enumerable.Range(1, Harmonics.Count).Where(harmonic => (harmonic + HalfWidth) * strideHz < WalkingEpoch.RateHz / 2)];
        double weightedSum = 0;
        foreach (int[] pair in harmonics.Chunk(2))
        {
            double[][] phases = [Isolated(pair[0]), Isolated(pair[^1])];
            InstantaneousPhase.OfPair(phases[0], phases[1]);
            for (int i = 0; i < pair.Length; i++)
            {
                weightedSum += power[pair[i]] * AdvanceSd(phases[i], strideSamples) / pair[i];
            }
        }

        return weightedSum / harmonics.Sum(harmonic => power[harmonic]);

        double[] Isolated(int harmonic) =>
            Butterworth.BandPass(2, (harmonic - HalfWidth) * strideHz, (harmonic + HalfWidth) * strideHz, WalkingEpoch.RateHz).ZeroPhase(signal);
    }

    /// <summary>Overwrites the phases.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AdvanceSd(double[] phases, int samples)
    {
        Span<double> advances = phases.AsSpan(0, phases.Length - samples);
        for (int i = 0; i < advances.Length; i++)
        {
            advances[i] = phases[i + samples] - phases[i];
        }

        return Series.StandardDeviation(advances);
    }
}

using System.Numerics;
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
        int strideSamples = (int)Math.Round(WalkingEpoch.RateHz / strideHz, MidpointRounding.AwayFromZero);
        double weightedSum = 0;
        double weights = 0;
        for (int harmonic = 1; harmonic <= Harmonics.Count && (harmonic + HalfWidth) * strideHz < WalkingEpoch.RateHz / 2; harmonic++)
        {
            var band = Butterworth.BandPass(2, (harmonic - HalfWidth) * strideHz, (harmonic + HalfWidth) * strideHz, WalkingEpoch.RateHz);
            weightedSum += power[harmonic] * AdvanceSd(Analytic(band.ZeroPhase(signal)), strideSamples) / harmonic;
            weights += power[harmonic];
        }

        return weightedSum / weights;
    }

    /// <summary>Half the analytic signal, which has the same phase.</summary>
    private static Complex[] Analytic(double[] signal)
    {
        Complex[] bins = Fft.Forward(signal, signal.Length);
        bins.AsSpan((bins.Length / 2) + 1).Clear();
        bins[0] /= 2;
        if (bins.Length % 2 == 0)
        {
            bins[bins.Length / 2] /= 2;
        }

        Fft.Inverse(bins);
        return bins;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AdvanceSd(Complex[] analytic, int samples)
    {
        double[] phases = UnwrappedPhases(analytic);
        Span<double> advances = phases.AsSpan(0, phases.Length - samples);
        for (int i = 0; i < advances.Length; i++)
        {
            advances[i] = phases[i + samples] - phases[i];
        }

        return Series.StandardDeviation(advances);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] UnwrappedPhases(Complex[] analytic)
    {
        double[] phases = new double[analytic.Length];
        double previous = 0;
        double turns = 0;
        for (int i = 0; i < phases.Length; i++)
        {
            double phase = analytic[i].Phase;
            turns += Math.Round((previous - phase) * (1 / Math.Tau));
            phases[i] = phase + (Math.Tau * turns);
            previous = phase;
        }

        return phases;
    }
}

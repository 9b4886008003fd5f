using GaitFunctions.Analysis.Decomposition;
using GaitFunctions.Analysis.Signals;
using GaitFunctions.Analysis.Walking;

namespace GaitFunctions.Analysis.Entropy;

/// <summary>The samples of one step, from its start up to but excluding its end.</summary>
internal readonly record struct StepSpan(int Start, int End);

/// <param name="FrequencyHz">Steps per second.</param>
/// <param name="Starts">The velocity minima, without those that lie between two false steps when these are dropped.</param>
/// <param name="Accepted">The steps that phases are taken from.</param>
/// <param name="VelocityGs">Vertical velocity without its drift, in g·s.</param>
internal sealed record PgmeSteps(double FrequencyHz, int[] Starts, StepSpan[] Accepted, double[] VelocityGs);

/// <summary>Finds steps as the minima of vertical velocity, after MEMD has taken out its drift. One per thread.</summary>
internal sealed class PgmeStepFinder(PgmeOptions options, KernelPath path)
{
    private const double MinStepHz = 1, MaxStepHz = 3;
    private const int MinSpectrumPoints = 8192;
    private const double SlowestImfShareOfStepFrequency = 0.7;
    private const double MinSpacingPeriods = 0.6;
    private const double MinStepPeriods = 0.5, MaxStepPeriods = 1.5;
    private const double FalseStepShareOfMedianRange = 0.4;

    private readonly Memd memd = new(3, options.Directions, path);

    public PgmeStepFinder(PgmeOptions options)
        : this(options, KernelPaths.Fastest)
    {
    }

    /// <summary>The steps of a walk of any length from two samples on. There may be none.</summary>
    public PgmeSteps Find(WalkingEpoch walk)
    {
        double frequencyHz = StepFrequencyHz(walk.V);
        double period = WalkingEpoch.RateHz / frequencyHz;
        double[] velocity = DriftFreeVerticalVelocity(walk, frequencyHz);
        int[] starts = SpacedMinima(velocity, (int)Math.Round(MinSpacingPeriods * period));
        StepSpan[] spans = [.. starts.Zip(starts.Skip(1), (start, end) => new StepSpan(start, end))];
        StepSpan[] accepted = Array.FindAll(
            spans,
            step => step.End - step.Start >= MinStepPeriods * period && step.End - step.Start <= MaxStepPeriods * period);
        if (!options.DropFalseSteps || accepted.Length == 0)
        {
            return new(frequencyHz, starts, accepted, velocity);
        }

        double minRange = FalseStepShareOfMedianRange * Series.Median(Array.ConvertAll(accepted, step => Range(velocity, step)));
        bool IsTrue(StepSpan step) => Range(velocity, step) >= minRange;
        int[] trueStarts = [.. spans.Where(IsTrue).SelectMany(step => new[] { step.Start, step.End }).Distinct()];
        return new(frequencyHz, trueStarts, Array.FindAll(accepted, IsTrue), velocity);
    }

    /// <summary>Local minima in order. The deepest are taken first, and each bars others closer than the spacing.</summary>
    internal static int[] SpacedMinima(double[] series, int spacing)
    {
        bool[] barred = new bool[series.Length];
        List<int> kept = [];
        foreach (int minimum in Enumerable.Range(1, Math.Max(series.Length - 2, 0)).Where(t => series[t] < series[t - 1] && series[t] <= series[t + 1]).OrderBy(t => series[t]))
        {
            if (!barred[minimum])
            {
                kept.Add(minimum);
                barred.AsSpan(Math.Max(minimum - spacing + 1, 0)..Math.Min(minimum + spacing, series.Length)).Fill(true);
            }
        }

        kept.Sort();
        return [.. kept];
    }

    private static double StepFrequencyHz(double[] vertical)
    {
        int points = Math.Max(MinSpectrumPoints, vertical.Length);
        double binHz = WalkingEpoch.RateHz / points;
        double[] density = Fft.HammingPeriodogram(Series.Centred(vertical), points, WalkingEpoch.RateHz);
        int first = (int)Math.Ceiling(MinStepHz / binHz), last = (int)Math.Floor(MaxStepHz / binHz);
        return binHz * Enumerable.Range(first, last - first + 1).MaxBy(bin => density[bin]);
    }

    private static double MeanFrequencyHz(double[] series)
    {
        double[] power = Fft.Power(Series.Centred(series), series.Length);
        double total = 0, moment = 0;
        for (int bin = 0; bin < power.Length; bin++)
        {
            total += power[bin];
            moment += bin * power[bin];
        }

        return moment / total * WalkingEpoch.RateHz / series.Length;
    }

    /// <summary>The trapezoid integral of what the least-squares line leaves, about its mean.</summary>
    private static double[] Velocity(double[] acceleration)
    {
        double[] residual = Series.Detrended(acceleration), velocity = new double[acceleration.Length];
        for (int t = 1; t < velocity.Length; t++)
        {
            velocity[t] = velocity[t - 1] + ((residual[t - 1] + residual[t]) / (2 * WalkingEpoch.RateHz));
        }

        return Series.Centred(velocity);
    }

    private static double Range(double[] velocity, StepSpan step)
    {
        double[] values = velocity[step.Start..step.End];
        return values.Max() - values.Min();
    }

    private double[] DriftFreeVerticalVelocity(WalkingEpoch walk, double stepFrequencyHz)
    {
        double[] sum = new double[walk.V.Length];
        foreach (double[] vertical in memd.PeelImfs([Velocity(walk.Ap), Velocity(walk.Ml), Velocity(walk.V)])
            .Select(imf => imf.Channels[2])
            .TakeWhile(vertical => MeanFrequencyHz(vertical) >= SlowestImfShareOfStepFrequency * stepFrequencyHz))
        {
            for (int t = 0; t < sum.Length; t++)
            {
                sum[t] += vertical[t];
            }
        }

        return sum;
    }
}

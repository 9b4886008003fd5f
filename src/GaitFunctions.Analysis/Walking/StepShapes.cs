using System.Numerics;
using System.Numerics.Tensors;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Walking;

/// <summary>Describes groups of steps in a stretch at 100 Hz, each step a range of samples. Impacts are what lies above 4 Hz.</summary>
internal sealed class StepShapes
{
    private const int PartsOfStep = 6;

    private static readonly Butterworth ImpactBand = Butterworth.HighPass(4, 4, WalkingEpoch.RateHz);
    private static readonly Butterworth BounceBand = Butterworth.LowPass(2, 5, WalkingEpoch.RateHz);

    private readonly TriaxialSeries samples;
    private readonly double[] vertical;
    private readonly double[] bounce;
    private readonly double[] impactPower;

    public StepShapes(TriaxialSeries samples)
    {
        this.samples = samples;
        vertical = samples.Along(samples.Mean.Normalized);
        bounce = BounceBand.ZeroPhase(vertical);
        impactPower = samples.Filtered(ImpactBand).Lengths();
        TensorPrimitives.Multiply(impactPower, impactPower, impactPower);
    }

    public static int LengthOf(Range step) => step.End.Value - step.Start.Value;

    /// <summary>A mean, since single steps are timed too coarsely, of the steps that are neither cut off nor doubled.</summary>
    public static double StepsPerMinute(Range[] steps)
    {
        int usual = steps.Select(LengthOf).Order().ElementAt(steps.Length / 2);
        return 60 * WalkingEpoch.RateHz / steps.Select(LengthOf).Where(length => Math.Abs(length - usual) <= 0.3 * usual).Average();
    }

    public double VerticalSdG(Range[] steps) => Series.StandardDeviation(vertical.AsSpan(Whole(steps)));

    /// <summary>The lowest smoothed vertical acceleration of the median step, with gravity: 0 in free fall.</summary>
    public double TroughG(Range[] steps) => Series.Median([.. steps.Select(step => TensorPrimitives.Min<double>(bounce.AsSpan(step)))]);

    /// <summary>The share of the power of movement that is impacts.</summary>
    public double ImpactShare(Range[] steps)
    {
        Range whole = Whole(steps);
        return Series.Mean(impactPower.AsSpan(whole)) / (Variance(samples.X) + Variance(samples.Y) + Variance(samples.Z));

        double Variance(double[] axis) => Math.Pow(Series.StandardDeviation(axis.AsSpan(whole)), 2);
    }

    /// <summary>The ratio of impact power between the loudest and the quietest part of the step.</summary>
    public double ImpactContrast(Range[] steps)
    {
        double[] profile = Profile(impactPower, steps);
        return profile.Max() / profile.Min();
    }

    /// <summary>How far the impacts come before the peak of vertical acceleration, with 360° to a step.</summary>
    public double ImpactLeadDegrees(Range[] steps) =>
        double.RadiansToDegrees((Fundamental(Profile(bounce, steps)) / Fundamental(Profile(impactPower, steps))).Phase);

    private static Range Whole(Range[] steps) => steps[0].Start..steps[^1].End;

    /// <summary>Its angle is where in the step the profile peaks.</summary>
    private static Complex Fundamental(double[] profile) =>
        profile.Select((value, part) => Complex.FromPolarCoordinates(value, Math.Tau * part / PartsOfStep)).Aggregate(Complex.Add);

    /// <summary>The course of a positive series over the step. Each step weighs the same, so that one pothole cannot pass for ten heel strikes.</summary>
    private static double[] Profile(double[] series, Range[] steps)
    {
        double[] profile = new double[PartsOfStep];
        foreach (Range step in steps.Where(step => LengthOf(step) >= 2 * PartsOfStep))
        {
            ReadOnlySpan<double> values = series.AsSpan(step);
            double mean = Series.Mean(values);
            for (int part = 0; part < PartsOfStep; part++)
            {
                profile[part] += Series.Mean(values[(part * values.Length / PartsOfStep)..((part + 1) * values.Length / PartsOfStep)]) / mean;
            }
        }

        return profile;
    }
}

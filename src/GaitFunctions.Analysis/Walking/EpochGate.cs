using System.Numerics.Tensors;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Walking;

/// <summary>What a stretch of rhythmic movement is taken for.</summary>
internal enum GateVerdict
{
    Walking,

    /// <summary>Too much of it is pauses or uneven movement.</summary>
    NotCyclic,
    Running,

    /// <summary>Its fast components go on between the peaks, as on a road, instead of coming with each step.</summary>
    Vibration,

    /// <summary>It has next to no fast components.</summary>
    Sinusoid,
}

/// <summary>
/// Stands in for the inspection by eye of Ihlen et al. 2018: impact peaks and a cyclic pattern over at least 80% of
/// an epoch. Only running is judged by strength or pace, so that slow and soft walking passes. Any mounting gives the same verdict.
/// </summary>
internal static class EpochGate
{
    private const double LeastWalkingShare = 0.8;

    /// <summary>Steps are judged in groups: enough to average, and few enough to notice a change of activity.</summary>
    private const int StepsInGroup = 10;

    /// <summary>A longer step holds a pause, unless the walker is so slow that it is under about two usual steps.</summary>
    private const double LongestStepS = 1.5;
    private const double LongestStepInMedians = 2.2;

    /// <summary>A walker always has a foot on the ground, so the trunk never comes this near to free fall.</summary>
    private const double FlightG = 0.25;

    /// <summary>A jog may have no flight. It is then told by a pace at which people break into a run, with a strong bounce.</summary>
    private const double JogStepsPerMinute = 135;
    private const double JogVerticalSdG = 0.35;

    /// <summary>The least share of the power of movement that lies above 4 Hz.</summary>
    private const double LeastImpactShare = 0.02;

    /// <summary>The least ratio of that power between the loudest and the quietest part of the step. Steady vibration gives 1.</summary>
    private const double LeastImpactContrast = 2;
    private const int PartsOfStep = 6;

    private static readonly Butterworth ImpactBand = Butterworth.HighPass(4, 4, WalkingEpoch.RateHz);
    private static readonly Butterworth BounceBand = Butterworth.LowPass(2, 5, WalkingEpoch.RateHz);

    /// <summary>Judges a stretch at 100 Hz. One that is not walking gets the verdict that took most of its time.</summary>
    public static GateVerdict Judge(TriaxialSeries samples)
    {
        Footfall[] footfalls = Footfalls.Find(samples.AsBlock(0, samples.Length, 0, WalkingEpoch.RateHz, startsSegment: true));
        Range[] steps = CyclicSteps(footfalls, samples.Length);
        if (steps.Length < 2 || samples.Mean.Length == 0)
        {
            return GateVerdict.NotCyclic;
        }

        var signals = new GateSignals(samples);
        Dictionary<GateVerdict, int> lengths = Enum.GetValues<GateVerdict>().ToDictionary(verdict => verdict, _ => 0);
        int groups = Math.Max(1, steps.Length / StepsInGroup);
        for (int index = 0; index < groups; index++)
        {
            Range[] group = steps[(index * steps.Length / groups)..((index + 1) * steps.Length / groups)];
            lengths[signals.Judge(group)] += group.Sum(LengthOf);
        }

        lengths[GateVerdict.NotCyclic] = samples.Length - steps.Sum(LengthOf);
        return lengths[GateVerdict.Walking] >= LeastWalkingShare * samples.Length
            ? GateVerdict.Walking
            : lengths.Where(entry => entry.Key != GateVerdict.Walking).MaxBy(entry => entry.Value).Key;
    }

    /// <summary>The stretches between footfalls of which at least one repeats, and the part steps at both ends.</summary>
    private static Range[] CyclicSteps(Footfall[] footfalls, int length)
    {
        Footfall[] bounds = [new(0, Repeats: false), .. footfalls, new(length, Repeats: false)];
        Range[] steps = [.. bounds.Zip(bounds.Skip(1)).Where(pair => pair.First.Repeats || pair.Second.Repeats).Select(pair => pair.First.Sample..pair.Second.Sample)];
        double longest = Math.Max(LongestStepS * WalkingEpoch.RateHz, LongestStepInMedians * MedianLength(steps));
        return Array.FindAll(steps, step => LengthOf(step) <= longest);
    }

    private static int LengthOf(Range step) => step.End.Value - step.Start.Value;

    private static double MedianLength(Range[] steps) => Series.Median([.. steps.Select(step => (double)LengthOf(step))]);

    private sealed class GateSignals
    {
        private readonly TriaxialSeries samples;
        private readonly double[] vertical;
        private readonly double[] bounce;
        private readonly double[] impactPower;

        public GateSignals(TriaxialSeries samples)
        {
            this.samples = samples;
            vertical = samples.Along(samples.Mean.Normalized);
            bounce = BounceBand.ZeroPhase(vertical);
            impactPower = samples.Filtered(ImpactBand).Lengths();
            TensorPrimitives.Multiply(impactPower, impactPower, impactPower);
        }

        public GateVerdict Judge(Range[] steps)
        {
            Range whole = steps[0].Start..steps[^1].End;
            if (HasFlight(steps) || (StepsPerMinute(steps) > JogStepsPerMinute && Series.StandardDeviation(vertical.AsSpan(whole)) > JogVerticalSdG))
            {
                return GateVerdict.Running;
            }

            double movementPower = Variance(samples.X, whole) + Variance(samples.Y, whole) + Variance(samples.Z, whole);
            if (Series.Mean(impactPower.AsSpan(whole)) < LeastImpactShare * movementPower)
            {
                return GateVerdict.Sinusoid;
            }

            return ImpactContrast(steps) < LeastImpactContrast ? GateVerdict.Vibration : GateVerdict.Walking;
        }

        private static double Variance(double[] axis, Range range) => Math.Pow(Series.StandardDeviation(axis.AsSpan(range)), 2);

        /// <summary>A mean, since single steps are timed too coarsely, of the steps that are neither cut off nor doubled.</summary>
        private static double StepsPerMinute(Range[] steps)
        {
            int usual = steps.Select(LengthOf).Order().ElementAt(steps.Length / 2);
            return 60 * WalkingEpoch.RateHz / steps.Select(LengthOf).Where(length => Math.Abs(length - usual) <= 0.3 * usual).Average();
        }

        private bool HasFlight(Range[] steps) => Series.Median([.. steps.Select(step => TensorPrimitives.Min<double>(bounce.AsSpan(step)))]) < FlightG;

        /// <summary>Each step weighs the same, so that one pothole cannot pass for ten heel strikes.</summary>
        private double ImpactContrast(Range[] steps)
        {
            Span<double> profile = stackalloc double[PartsOfStep];
            foreach (Range step in steps.Where(step => LengthOf(step) >= 2 * PartsOfStep))
            {
                ReadOnlySpan<double> power = impactPower.AsSpan(step);
                double mean = Series.Mean(power);
                for (int part = 0; part < PartsOfStep; part++)
                {
                    profile[part] += Series.Mean(power[(part * power.Length / PartsOfStep)..((part + 1) * power.Length / PartsOfStep)]) / mean;
                }
            }

            return TensorPrimitives.Max<double>(profile) / TensorPrimitives.Min<double>(profile);
        }
    }
}

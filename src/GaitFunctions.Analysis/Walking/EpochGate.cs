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

    /// <summary>A slow jog may have no flight. It still has this pace and bounce, which the quick shuffle of Parkinson's disease lacks.</summary>
    private const double JogStepsPerMinute = 135;
    private const double JogVerticalSdG = 0.25;

    /// <summary>A runner's load peaks well after the foot strikes, as the leg gives like a spring. A walker's peaks with the strike.</summary>
    private const double JogImpactLeadDegrees = 30;

    /// <summary>5 m/s², above which the VU Amsterdam toolbox takes movement for running.</summary>
    private const double RunVerticalSdG = 0.51;

    private const double LeastImpactShare = 0.02;

    /// <summary>Steady vibration gives 1 and walking about 10. One group may fall lower than a whole walk, in a turn.</summary>
    private const double LeastImpactContrast = 2;
    private const double LeastImpactContrastOfGroup = 1.5;

    /// <summary>Judges a stretch at 100 Hz. Another activity is named if it alone takes more time than is forgiven.</summary>
    public static GateVerdict Judge(TriaxialSeries samples)
    {
        Footfall[] footfalls = Footfalls.Find(samples.AsBlock(0, samples.Length, 0, WalkingEpoch.RateHz, startsSegment: true));
        Range[] steps = CyclicSteps(footfalls, samples.Length);
        if (steps.Length < 2 || samples.Mean.Length == 0)
        {
            return GateVerdict.NotCyclic;
        }

        var shapes = new StepShapes(samples);
        bool hasImpacts = shapes.ImpactContrast(steps) >= LeastImpactContrast;
        Dictionary<GateVerdict, int> lengths = [];
        int groups = Math.Max(1, steps.Length / StepsInGroup);
        for (int index = 0; index < groups; index++)
        {
            Range[] group = steps[(index * steps.Length / groups)..((index + 1) * steps.Length / groups)];
            GateVerdict verdict = Judge(shapes, group, hasImpacts);
            lengths[verdict] = lengths.GetValueOrDefault(verdict) + group.Sum(StepShapes.LengthOf);
        }

        lengths.Remove(GateVerdict.Walking, out int walking);
        if (walking >= LeastWalkingShare * samples.Length)
        {
            return GateVerdict.Walking;
        }

        return lengths.Values.Sum() > (1 - LeastWalkingShare) * samples.Length ? lengths.MaxBy(entry => entry.Value).Key : GateVerdict.NotCyclic;
    }

    private static GateVerdict Judge(StepShapes shapes, Range[] group, bool hasImpacts)
    {
        if (IsRunning(shapes, group))
        {
            return GateVerdict.Running;
        }

        if (shapes.ImpactShare(group) < LeastImpactShare)
        {
            return GateVerdict.Sinusoid;
        }

        return hasImpacts && shapes.ImpactContrast(group) >= LeastImpactContrastOfGroup ? GateVerdict.Walking : GateVerdict.Vibration;
    }

    private static bool IsRunning(StepShapes shapes, Range[] group) => shapes.TroughG(group) < FlightG
        || (StepShapes.StepsPerMinute(group) > JogStepsPerMinute
            && shapes.VerticalSdG(group) is > JogVerticalSdG and double sdG
            && (sdG > RunVerticalSdG || shapes.ImpactLeadDegrees(group) > JogImpactLeadDegrees));

    /// <summary>The stretches between footfalls of which at least one repeats, and the part steps at both ends.</summary>
    private static Range[] CyclicSteps(Footfall[] footfalls, int length)
    {
        Footfall[] bounds = [new(0, Repeats: false), .. footfalls, new(length, Repeats: false)];
        Range[] steps = [.. bounds.Zip(bounds.Skip(1)).Where(pair => pair.First.Repeats || pair.Second.Repeats)
            .Select(pair => pair.First.Sample..pair.Second.Sample)];
        double usual = Series.Median([.. steps.Select(step => (double)StepShapes.LengthOf(step))]);
        double longest = Math.Max(LongestStepS * WalkingEpoch.RateHz, LongestStepInMedians * usual);
        return Array.FindAll(steps, step => StepShapes.LengthOf(step) <= longest);
    }
}

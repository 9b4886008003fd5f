namespace GaitFunctions.Pipeline.Simulation;

/// <summary>How one simulated person walks. The defaults are those of a healthy older adult.</summary>
internal sealed record Walker
{
    public double StepTimeS { get; init; } = 0.55;

    /// <summary>The SD of step time as a share of its mean. Step strength varies three times as much.</summary>
    public double Variability { get; init; } = 0.03;

    /// <summary>The share by which one leg's steps are longer and harder than the mean, and the other's shorter and softer.</summary>
    public double Asymmetry { get; init; } = 0.02;

    /// <summary>Amplitude of the trunk's vertical acceleration at the step frequency.</summary>
    public double BounceG { get; init; } = 0.18;

    /// <summary>Height of the peak that follows a heel strike.</summary>
    public double ImpactG { get; init; } = 0.35;

    /// <summary>Amplitude of the sideways acceleration at the stride frequency.</summary>
    public double SwayG { get; init; } = 0.07;

    /// <summary>SD of the movement that does not repeat from step to step.</summary>
    public double IrregularityG { get; init; } = 0.025;

    public double LeanDegrees { get; init; } = 5;

    /// <summary>Someone between frail and brisk.</summary>
    public static Walker FromSeed(int seed)
    {
        var random = new SeededRandom(seed, stream: 1);
        double vigour = random.Between(0, 1);
        return new()
        {
            StepTimeS = double.Lerp(0.66, 0.49, vigour) * random.Between(0.96, 1.04),
            Variability = double.Lerp(0.04, 0.018, vigour) * random.Between(0.8, 1.2),
            Asymmetry = random.Between(-0.04, 0.04),
            BounceG = double.Lerp(0.10, 0.27, vigour),
            ImpactG = double.Lerp(0.24, 0.45, vigour) * random.Between(0.85, 1.15),
            SwayG = random.Between(0.055, 0.09),
            IrregularityG = random.Between(0.018, 0.035),
            LeanDegrees = random.Between(-4, 12),
        };
    }
}

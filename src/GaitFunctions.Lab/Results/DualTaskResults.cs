namespace GaitFunctions.Lab.Results;

/// <summary>One signal of one trial, such as <c>most_affected_shank_gyr_ap</c>. Entropies are in nats.</summary>
/// <param name="Signal">Sensor, quantity and direction.</param>
/// <param name="Sd">Of the resampled series, in g, deg/s or the file's own unit.</param>
/// <param name="AmiDelay">The first minimum of this series' mutual information, in points.</param>
internal sealed record SignalEntropy(string Signal, double Sd, int? AmiDelay)
{
    public double? SampenDelay1 { get; init; }

    /// <summary>At the study's delay for the signal.</summary>
    public double? SampenDelayed { get; init; }

    /// <summary>Scale 1 first.</summary>
    public IReadOnlyList<double?> Scales { get; init; } = [];

    /// <summary>The sum over the scales, or null if one of them is undefined.</summary>
    public double? ComplexityIndex { get; init; }
}

/// <summary>What all trials share for one signal.</summary>
/// <param name="Signal">Sensor, quantity and direction.</param>
/// <param name="PooledSd">The root of the trials' mean variance.</param>
/// <param name="Tolerance">r, in the signal's unit.</param>
/// <param name="Delay">In points; null if it could not be settled.</param>
internal sealed record SignalParameters(string Signal, double PooledSd, double Tolerance, int? Delay);

/// <summary>Single against dual task for one signal. <paramref name="Scales"/> starts at scale 1.</summary>
internal sealed record SignalComparison(
    SignalParameters Parameters,
    PairedComparison SampenDelay1,
    PairedComparison SampenDelayed,
    PairedComparison ComplexityIndex,
    IReadOnlyList<PairedComparison> Scales);

/// <summary>One measure in the participants who have it in both conditions.</summary>
/// <param name="SingleTask">Over those participants.</param>
/// <param name="DualTask">Over the same.</param>
/// <param name="InterferencePercent">100 × (dual − single) / single, of the two means.</param>
/// <param name="ShapiroP">Of the differences. Below 0.05 the test is Wilcoxon's.</param>
/// <param name="Test">Null if no test can be made.</param>
/// <param name="Statistic">t or Z of single minus dual, so negative when the dual task is higher.</param>
/// <param name="P">Two-sided.</param>
internal sealed record PairedComparison(
    Descriptives SingleTask,
    Descriptives DualTask,
    double? InterferencePercent,
    double? ShapiroP,
    PairedTest? Test,
    double? Statistic,
    double? P)
{
    /// <summary>Benjamini–Hochberg over the measure's signals; for scales, over all signals and scales.</summary>
    public double? AdjustedP { get; init; }
}

internal enum PairedTest
{
    PairedT,
    Wilcoxon,
}

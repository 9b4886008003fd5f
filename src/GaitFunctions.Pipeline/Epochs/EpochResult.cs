namespace GaitFunctions.Pipeline.Epochs;

/// <summary>The measures of one epoch, or the reason why it has none.</summary>
internal sealed record EpochResult
{
    public required double StartS { get; init; }

    /// <summary>Set when the analysis failed; the epoch then counts as rejected and has no values.</summary>
    public string? Error { get; init; }

    /// <summary>In the order of <see cref="FeatureCatalogue.For"/>. Null is undefined.</summary>
    public IReadOnlyList<double?> Values { get; init; } = [];

    /// <summary>PGME's embedding lag in samples.</summary>
    public int? Lag { get; init; }

    /// <summary>Step boundaries, in seconds from the recording's first sample.</summary>
    public IReadOnlyList<double> StepsS { get; init; } = [];

    public MatchCounts? Counts { get; init; }
}

/// <summary>The counts behind PGME: matches in six and nine dimensions by [scale][phase], and pairs by phase.</summary>
internal sealed record MatchCounts(long[][] Cx, long[][] Cy, long[] Pairs);

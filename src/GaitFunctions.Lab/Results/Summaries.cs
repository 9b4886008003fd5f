using GaitFunctions.Studies.Statistics;

namespace GaitFunctions.Lab.Results;

/// <summary>Sums up trials and participants.</summary>
internal static class Summaries
{
    public static Descriptives Describe(IReadOnlyList<double> values) =>
        GroupSummary.Of(values) is var summary && summary.Count > 0 ? new(summary.Count, summary.Mean, summary.Count > 1 ? summary.Sd : null) : new(0, null, null);

    /// <summary>The mean of a participant's repeated trials. It is null if one is undefined, since those are the most irregular and the rest would read too low.</summary>
    public static double? MeanOfAll(IEnumerable<double?> values) => values.ToArray() is var all && all.Contains(null) ? null : all.Average();
}

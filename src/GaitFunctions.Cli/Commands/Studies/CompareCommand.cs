using System.CommandLine;
using GaitFunctions.Cli.Terminal;
using GaitFunctions.Studies.Comparison;
using GaitFunctions.Studies.Documents;
using static GaitFunctions.Cli.Commands.Studies.StudyOutput;

namespace GaitFunctions.Cli.Commands.Studies;

internal static class CompareCommand
{
    private const int FeaturesShown = 10;
    private const double FalseDiscoveryRate = 0.05;

    public static Command Create()
    {
        var command = new Command(
            "compare",
            "Test every feature for a group difference: rank-sum with Benjamini-Hochberg, paired tests for pairs, and ANOVA for three groups or more.");
        var features = new FeatureOptions(command);
        var outcomes = new OutcomeOptions(command, withPairs: true);
        new StudyOutput(command, "differences.csv, anova.csv and compare.json").Run(
            async (parsed, notices, cancellationToken) => GroupComparer.Compare(
                outcomes.Join(parsed, await features.RequireAsync(parsed, notices, cancellationToken), notices), outcomes.Cases(parsed),
                outcomes.Controls(parsed)),
            StudyTables.Write,
            Show);
        return command;
    }

    private static void Show(CompareResult result, TextWriter output)
    {
        foreach (GroupComparison comparison in result.Comparisons)
        {
            Show(comparison, output);
            output.WriteLine();
        }

        if (result.Anova is { } anova)
        {
            output.WriteLine(
                TextTable.Printable($"One-way ANOVA of {string.Join(", ", anova.Groups)}: {Discoveries(anova.Features.Select(feature => feature.F))}."));
            var table = new TextTable("feature", "F", "p", "adjusted p", "eta squared");
            foreach (FeatureAnova row in anova.Features.OrderBy(feature => feature.F?.P ?? 1).ThenBy(feature => feature.Feature, StringComparer.Ordinal).Take(FeaturesShown))
            {
                table.Add(row.Feature, row.F?.Statistic, row.F?.P, row.F?.PAdjusted, Fixed(row.EtaSquared));
            }

            table.Write(output);
            output.WriteLine();
        }

        output.WriteLine($"A table shows the {FeaturesShown} lowest p values; --out and --json give every feature.");
    }

    private static void Show(GroupComparison comparison, TextWriter output)
    {
        bool paired = comparison.Groups.Paired;
        output.WriteLine($"{Describe(comparison.Groups)}.");
        output.WriteLine($"Rank-sum: {Discoveries(comparison.Features.Select(feature => feature.RankSum))}.");
        if (paired)
        {
            output.WriteLine($"Signed-rank: {Discoveries(comparison.Features.Select(feature => feature.Paired?.SignedRank))}.");
        }

        string[] pairedHeaders = paired ? ["signed-rank p", "adjusted p"] : [];
        var table = new TextTable(["feature", "median of cases", "of controls", "rank-biserial", "Hedges g", "rank-sum p", "adjusted p", .. pairedHeaders]);
        foreach (FeatureDifference row in comparison.Features.OrderBy(feature => feature.RankSum?.P ?? 1).ThenBy(feature => feature.Feature, StringComparer.Ordinal).Take(FeaturesShown))
        {
            object?[] pairedCells = paired ? [row.Paired?.SignedRank?.P, row.Paired?.SignedRank?.PAdjusted] : [];
            table.Add(
                [row.Feature, row.Cases?.Median, row.Controls?.Median, Fixed(row.RankBiserial), Fixed(row.HedgesG), row.RankSum?.P, row.RankSum?.PAdjusted, .. pairedCells]);
        }

        table.Write(output);
    }

    private static string Discoveries(IEnumerable<AdjustedTest?> tests)
    {
        AdjustedTest[] made = [.. tests.OfType<AdjustedTest>()];
        return $"{made.Count(test => test.PAdjusted < FalseDiscoveryRate)} of {made.Length} features differ at an adjusted p below {FalseDiscoveryRate}";
    }
}

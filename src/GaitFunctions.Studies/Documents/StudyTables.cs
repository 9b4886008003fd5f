using GaitFunctions.Pipeline.Output;
using GaitFunctions.Recordings.Sheets;
using GaitFunctions.Studies.Comparison;
using GaitFunctions.Studies.Evaluation;
using GaitFunctions.Studies.Matching;
using GaitFunctions.Studies.Scoring;

namespace GaitFunctions.Studies.Documents;

/// <summary>Writes study results into a folder: the JSON document, and its tables as CSV.</summary>
internal static class StudyTables
{
    public static void Write(string folder, MatchResult result)
    {
        StudyJson.WriteFile(Path.Combine(folder, "match.json"), result);
        Table(folder, "pairs", "participant,pair,role,distance,differs_in", result.Pairs.SelectMany(IEnumerable<object?[]> (pair) =>
        [
            [pair.Case, pair.Pair, "case", pair.Distance, string.Join(" | ", pair.DiffersIn)],
            [pair.Control, pair.Pair, "control", pair.Distance, string.Join(" | ", pair.DiffersIn)],
        ]));
        Table(folder, "balance", "variable,cases_mean,cases_sd,controls_mean,controls_sd,standardised_difference_before,standardised_difference_after,test,p",
            result.Balance.Select(object?[] (row) =>
            [
                row.Variable, row.Cases.Mean, row.Cases.Sd, row.Controls.Mean, row.Controls.Sd,
                row.StandardisedDifferenceBefore, row.StandardisedDifferenceAfter, ProductJson.NameOf(row.Test), row.P,
            ]));
    }

    public static void Write(string folder, CompareResult result)
    {
        StudyJson.WriteFile(Path.Combine(folder, "compare.json"), result);
        bool paired = result.Comparisons.Any(comparison => comparison.Groups.Paired);
        string header = $"cases,controls,feature,scale,phase_percent,q,{DistributionHeader("cases")},{DistributionHeader("controls")},"
            + "median_difference,u,p,p_adjusted,rank_biserial,hedges_g";
        string pairedHeader = $",{DistributionHeader("paired")},signed_rank,signed_rank_p,signed_rank_p_adjusted,t,t_p,t_p_adjusted,normality_p,paired_rank_biserial,cohens_dz";
        Table(folder, "differences", header + (paired ? pairedHeader : ""), result.Comparisons.SelectMany(comparison => comparison.Features.Select(object?[] (row) =>
        [
            comparison.Groups.Cases, comparison.Groups.Controls, row.Feature, .. Cells(row.Pgme), .. Cells(row.Cases), .. Cells(row.Controls),
            row.MedianDifference, .. Cells(row.RankSum), row.RankBiserial, row.HedgesG, .. Cells(row.Paired),
        ])));

        // Written even when empty, so that a folder never keeps the ANOVA of an earlier run.
        Table(
            folder,
            "anova",
            "feature,f,p,p_adjusted,eta_squared",
            (result.Anova?.Features ?? []).Select(object?[] (row) => [row.Feature, .. Cells(row.F), row.EtaSquared]));
    }

    public static void Write(string folder, FitResult result)
    {
        StudyJson.WriteFile(Path.Combine(folder, "fit.json"), result);
        foreach (FeatureSetResult set in result.FeatureSets)
        {
            StudyJson.WriteFile(Path.Combine(folder, $"model-{set.Name}.json"), set.Model);
        }

        (string Set, string Classifier, Performance Performance)[] classifiers =
            [.. result.FeatureSets.SelectMany(IEnumerable<(string, string, Performance)> (set) =>
                set.Svm is null ? [(set.Name, "pls", set)] : [(set.Name, "pls", set), (set.Name, "svm", set.Svm)])];
        Table(folder, "performance", "feature_set,classifier,measure,mean,low,high,sd,split_low,split_high,splits", classifiers.SelectMany(row =>
            Measures(row.Performance).Select(object?[] (measure) => [row.Set, row.Classifier, measure.Name, .. Cells(measure.Value)])));
        Table(folder, "roc", "feature_set,classifier,false_positive_rate,true_positive_rate,split_low,split_high", classifiers.SelectMany(row =>
            row.Performance.Roc.Select(
                object?[] (point) => [row.Set, row.Classifier, point.FalsePositiveRate, point.TruePositiveRate, point.SplitLow, point.SplitHigh])));
        Table(folder, "models", "feature_set,features,features_kept,components,aicc,delta_aicc,relative_likelihood,accuracy_p,auc_p", result.FeatureSets.Select(object?[] (set) =>
            [set.Name, set.Features, set.Model.Terms.Count, set.Components, set.Aicc, set.DeltaAicc, set.RelativeLikelihood, set.Permutation?.AccuracyP, set.Permutation?.AucP]));
        Table(folder, "model_comparisons", "better,worse,delta_aicc,relative_likelihood", result.ModelComparisons.Select(object?[] (row) =>
            [row.Better, row.Worse, row.DeltaAicc, row.RelativeLikelihood]));
        Table(folder, "ranked_features", "feature_set,rank,feature,scale,phase_percent,q,loading,latent_variable,selected_share", result.FeatureSets.SelectMany(set =>
            set.RankedFeatures.Select(
                object?[] (row) => [set.Name, row.Rank, row.Feature, .. Cells(row.Pgme), row.Loading, row.LatentVariable, row.SelectedShare])));
    }

    public static void Write(string folder, PredictResult result)
    {
        StudyJson.WriteFile(Path.Combine(folder, "predict.json"), result);
        Table(folder, "scores", "participant,epochs,score,above_threshold,too_few_epochs,missing_features,outlying_features", result.Participants.Select(object?[] (row) =>
            [row.Participant, row.Epochs, row.Score, row.AboveThreshold, row.TooFewEpochs, row.MissingFeatures.Count, row.OutlyingFeatures.Count]));
        Table(folder, "drivers", "participant,rank,feature,value,z,contribution", result.Participants.SelectMany(row =>
            row.Drivers.Select(object?[] (driver, index) => [row.Participant, index + 1, driver.Feature, driver.Value, driver.Z, driver.Contribution])));
    }

    private static void Table(string folder, string name, string header, IEnumerable<object?[]> rows) =>
        CsvWriter.WriteFile(Path.Combine(folder, name + ".csv"), header.Split(','), rows);

    private static (string Name, Estimate? Value)[] Measures(Performance of) =>
    [
        ("sensitivity", of.Sensitivity), ("specificity", of.Specificity), ("positive_predictive_value", of.PositivePredictiveValue),
        ("negative_predictive_value", of.NegativePredictiveValue), ("accuracy", of.Accuracy), ("auc", of.Auc),
    ];

    private static string DistributionHeader(string prefix) => $"{prefix}_n,{prefix}_mean,{prefix}_sd,{prefix}_q1,{prefix}_median,{prefix}_q3";

    private static object?[] Cells(Distribution? of) => [of?.Count ?? 0, of?.Mean, of?.Sd, of?.LowerQuartile, of?.Median, of?.UpperQuartile];

    private static object?[] Cells(PgmeCell? of) => [of?.Scale, of?.PhasePercent, of?.Q];

    private static object?[] Cells(AdjustedTest? of) => [of?.Statistic, of?.P, of?.PAdjusted];

    private static object?[] Cells(Estimate? of) => [of?.Mean, of?.Low, of?.High, of?.Sd, of?.SplitLow, of?.SplitHigh, of?.Splits ?? 0];

    private static object?[] Cells(PairedDifference? of) =>
        of is null ? [] : [.. Cells(of.Differences), .. Cells(of.SignedRank), .. Cells(of.PairedT), of.NormalityP, of.RankBiserial, of.CohensDz];
}

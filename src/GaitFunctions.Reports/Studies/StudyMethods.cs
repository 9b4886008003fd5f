using GaitFunctions.Reports.Html;
using GaitFunctions.Studies.Comparison;
using GaitFunctions.Studies.Documents;
using GaitFunctions.Studies.Evaluation;
using GaitFunctions.Studies.Learning;
using GaitFunctions.Studies.Matching;
using GaitFunctions.Studies.Scoring;

namespace GaitFunctions.Reports.Studies;

/// <summary>The methods paragraph of a study, with sentences for each step that was run.</summary>
internal static class StudyMethods
{
    public static string Describe(IReadOnlyList<StudyDocument> documents, IReadOnlyList<string> fingerprints) =>
        $"Statistics were computed with GaitFunctions {Format.List(documents.Select(document => document.ProductVersion).Distinct())}"
        + (fingerprints.Count > 0 ? $", on features with the analysis fingerprint {Format.List(fingerprints)}. " : ". ")
        + string.Join(' ', documents.Select(document => document switch
        {
            MatchResult match => Matching(match),
            CompareResult compare => Comparing(compare),
            FitResult fit => Fitting(fit),
            PredictResult predict => ScoreBlocks.Methods(predict.Model),
            RiskModel model => ScoreBlocks.Methods(model),
            _ => throw new ArgumentException($"There is no report for a document of kind {document.Kind}.", nameof(documents)),
        }));

    private static string Contrast(GroupSizes groups) =>
        $"{Format.Count(groups.CaseCount, "case")} ({groups.Outcome}: {groups.Cases}) and {Format.Count(groups.ControlCount, "control")} ({groups.Controls})";

    private static string Matching(MatchResult match) =>
        $"From {Contrast(match.Groups)}, optimal one-to-one matching without a caliper on {Format.List(match.Balance.Select(row => row.Variable.Split('=')[0]).Distinct())} "
        + $"gave {Format.Count(match.Pairs.Count, "pair")}.";

    private static string Comparing(CompareResult compare) =>
        string.Concat(compare.Comparisons.Select(comparison =>
            $"Two-sided Wilcoxon {DifferenceFigures.TestName(comparison)} tests compared {Format.Count(comparison.Features.Count, "feature")} between {Contrast(comparison.Groups)}. "))
        + (compare.Anova is { } anova ? $"The groups {Format.List(anova.Groups)} were also compared by one-way analysis of variance. " : "")
        + "Within each comparison, p values were adjusted over all features by the method of Benjamini and Hochberg.";

    private static string Fitting(FitResult fit) =>
        $"Partial least squares discriminant models of {Contrast(fit.Groups)} were fitted to each feature set: "
        + $"{Format.List(fit.FeatureSets.Select(set => $"{ModelSections.NameOf(set.Name)} ({Format.Count(set.Features, "feature")})"))}. "
        + $"Performance was estimated on {Format.Count(fit.Options.Splits, "random holdout")} of 20% of {(fit.Groups.Paired ? "the pairs" : "each group")} (seed {fit.Options.Seed}). "
        + "Standardisation, imputation by the mean and the number of latent variables (1 to 10, by 10-fold cross-validation) were learnt from the training data alone"
        + fit.Options.Elimination switch
        {
            Elimination.Nested => ", as was the choice of features, by backward elimination nested within the folds. ",
            Elimination.None => ", and all features were kept. ",
            _ => ", as was the choice of features, by the backward elimination of Ihlen et al. (2018) after a reduction to 30 by the size of their coefficients. ",
        }
        + "We report means over the holdouts, their bootstrap 95% intervals, and the range that held 95% of the holdouts. Feature sets were compared by the AICc of the held-out scores, "
        + "and features were ranked by their target-projection loadings in a model of all participants."
        + (fit.Options.Svm ? " A linear support vector machine on features ranked by ReliefF was evaluated on the same holdouts." : "")
        + (fit.Options.Permutations > 0 ? $" Accuracy and AUC were tested against {Format.Count(fit.Options.Permutations, "permutation")} of the labels." : "");
}

using GaitFunctions.Reports.Charts;
using GaitFunctions.Reports.Html;
using GaitFunctions.Studies.Comparison;
using GaitFunctions.Studies.Documents;
using GaitFunctions.Studies.Evaluation;
using GaitFunctions.Studies.Matching;
using GaitFunctions.Studies.Scoring;

namespace GaitFunctions.Reports.Studies;

/// <summary>The results of <c>gait study</c>, as many of its steps as were run, on one page.</summary>
internal static class StudyReport
{
    public static string Render(string name, IReadOnlyList<StudyDocument> documents)
    {
        string[] fingerprints = [.. documents.Select(document => document.Fingerprint).OfType<string>().Distinct()];
        string[] mixed = fingerprints.Length > 1 ? [$"These results rest on different analyses (fingerprints {Format.List(fingerprints)}). Run each step on the same features."] : [];
        var page = new ReportPage("Study report", name, fingerprints.Length > 0 ? string.Join(", ", fingerprints) : "not stated")
        {
            Warnings = [.. mixed, .. documents.SelectMany(document => document.Warnings).Select(warning => warning.ToString())],
            Methods = StudyMethods.Describe(documents, fingerprints),
        };
        foreach (StudyDocument document in documents)
        {
            Add(page, document);
        }

        return page.ToHtml();
    }

    public static Markup Groups(GroupSizes groups) => Blocks.Facts(
        ("Outcome", groups.Outcome),
        ($"Cases ({groups.Cases})", Format.Whole(groups.CaseCount)),
        ($"Controls ({groups.Controls})", Format.Whole(groups.ControlCount)),
        ("Design", groups.Paired ? "matched pairs" : "independent groups"));

    private static void Add(ReportPage page, StudyDocument document)
    {
        switch (document)
        {
            case MatchResult match:
                page.Add("Matching", Matching(match));
                break;
            case CompareResult compare:
                DifferenceSections.Add(page, compare);
                break;
            case FitResult fit:
                ModelSections.Add(page, fit);
                break;
            case PredictResult predict:
                page.Add("Risk scores", ScoreBlocks.OfAll(predict.Model, predict.Participants));
                break;
            case RiskModel model:
                page.Add("Model", Groups(model.Training), Terms(model));
                break;
        }
    }

    private static Markup[] Matching(MatchResult match) =>
    [
        Blocks.Facts(
            ("Pairs", Format.Whole(match.Pairs.Count)),
            ($"Candidate cases ({match.Groups.Cases})", Format.Whole(match.Groups.CaseCount)),
            ($"Candidate controls ({match.Groups.Controls})", Format.Whole(match.Groups.ControlCount)),
            ("Pairs that differ in a category", Format.Whole(match.Pairs.Count(pair => pair.DiffersIn.Count > 0)))),
        Table.Of(match.Balance)
            .Text("Variable", row => row.Variable)
            .Number("Cases, mean (SD)", row => Format.MeanAndSd(row.Cases.Mean, row.Cases.Count > 1 ? row.Cases.Sd : null))
            .Number("Controls, mean (SD)", row => Format.MeanAndSd(row.Controls.Mean, row.Controls.Count > 1 ? row.Controls.Sd : null))
            .Number("Difference before (SDs)", row => Format.Fixed(row.StandardisedDifferenceBefore, 2))
            .Number("After (SDs)", row => Format.Fixed(row.StandardisedDifferenceAfter, 2))
            .Text("Test", row => row.Test == PairedTest.PairedT ? "paired t" : "signed-rank")
            .Number("p", row => Format.P(row.P))
            .OrEmpty("No variable was matched on."),
    ];

    private static Markup Terms(RiskModel model)
    {
        double largest = model.Terms.Max(term => Math.Abs(term.Coefficient));
        return Table.Of(model.Terms.OrderByDescending(term => Math.Abs(term.Coefficient)))
            .Text("Feature", term => FeatureTerms.Of(term.Feature))
            .Number("Training mean (SD)", term => Format.MeanAndSd(term.Mean, term.Sd))
            .Number("Score per SD", term => Format.Number(term.Coefficient))
            .Text("", term => Strips.Signed(term.Coefficient, largest))
            .OrEmpty("The model has no features.");
    }
}

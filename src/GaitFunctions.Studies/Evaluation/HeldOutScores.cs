using GaitFunctions.Studies.Learning;
using GaitFunctions.Studies.Statistics;

namespace GaitFunctions.Studies.Evaluation;

/// <summary>How one split's held-out participants were scored. There is at least one case and one control among them.</summary>
internal sealed class HeldOutScores
{
    private readonly double[] cases;
    private readonly double[] descendingControls;
    private readonly Loss loss;

    public HeldOutScores(double[] scores, bool[] isCase, double threshold)
    {
        cases = [.. scores.Where((_, row) => isCase[row])];
        descendingControls = [.. scores.Where((_, row) => !isCase[row]).OrderDescending()];
        loss = Loss.Of(scores, isCase, threshold);
    }

    public double Sensitivity => (double)FoundCases / loss.Cases;

    public double Specificity => (double)FoundControls / loss.Controls;

    public double? PositivePredictiveValue => Share(FoundCases, loss.MissedControls);

    public double? NegativePredictiveValue => Share(FoundControls, loss.MissedCases);

    public double Accuracy => (double)(FoundCases + FoundControls) / (loss.Cases + loss.Controls);

    public double Auc => RankTests.U(cases, descendingControls) / loss.Cases / loss.Controls;

    public double MeanSquaredError => loss.SquaredError / (loss.Cases + loss.Controls);

    private int FoundCases => loss.Cases - loss.MissedCases;

    private int FoundControls => loss.Controls - loss.MissedControls;

    /// <summary>The height of the ROC curve, which runs diagonally through tied scores.</summary>
    public double TruePositiveRateAt(double falsePositiveRate)
    {
        double falsePositives = Math.Round(falsePositiveRate * loss.Controls, 9);
        if (falsePositives >= loss.Controls)
        {
            return 1;
        }

        double cut = descendingControls[(int)falsePositives];
        double shareOfTie = (falsePositives - descendingControls.Count(score => score > cut)) / descendingControls.Count(score => score == cut);
        return (cases.Count(score => score > cut) + (shareOfTie * cases.Count(score => score == cut))) / loss.Cases;
    }

    private static double? Share(int right, int wrong) => right + wrong > 0 ? (double)right / (right + wrong) : null;
}

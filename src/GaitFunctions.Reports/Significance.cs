using GaitFunctions.Reports.Html;

namespace GaitFunctions.Reports;

/// <summary>The one level at which reports mark a result, always on adjusted p values.</summary>
internal static class Significance
{
    public const double Level = 0.05;

    public const string Label = "Adjusted p < 0.05";

    public static Markup Cell(double? adjustedP) => Blocks.Bold(Format.P(adjustedP), adjustedP < Level);
}

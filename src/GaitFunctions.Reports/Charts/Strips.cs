using GaitFunctions.Reports.Html;
using GaitFunctions.Studies.Comparison;

namespace GaitFunctions.Reports.Charts;

/// <summary>Drawings small enough for a table's cell.</summary>
internal static class Strips
{
    private const int WidthPx = 120;

    public static Markup[] SpreadLegend(string whose) =>
    [
        (Pen.Series[0] with { Width = 0 }).Key(whose), Pen.Swatch(Pen.Pale, "Middle half of the cohort, with its median"), new Pen(Pen.Grey) { Width = 1 }.Key("Lowest to highest"),
    ];

    /// <summary>A value on the cohort's range and quartiles. Empty where the cohort has no spread.</summary>
    public static Markup Spread(double? value, Distribution? cohort)
    {
        if (cohort is null || cohort.Maximum <= cohort.Minimum)
        {
            return Markup.None;
        }

        double At(double number) => Math.Round(WidthPx * (number - cohort.Minimum) / (cohort.Maximum - cohort.Minimum), 1);
        return Strip(
            Markup.Of($"<path d=\"M0 7H{WidthPx}\" stroke=\"{Pen.Grey}\"/>"),
            Markup.Of($"<path d=\"M{At(cohort.LowerQuartile)} 1H{At(cohort.UpperQuartile)}V13H{At(cohort.LowerQuartile)}\" fill=\"{Pen.Pale}\"/>"),
            Markup.Of($"<path d=\"M{At(cohort.Median)} 1V13\" stroke=\"{Pen.Ink}\"/>"),
            value is { } own ? Markup.Of($"<circle cx=\"{At(own)}\" cy=\"7\" r=\"4\" fill=\"{Pen.Blue}\"/>") : Markup.None);
    }

    /// <summary>A bar to the left or the right of zero. One of size <paramref name="largest"/> fills its half.</summary>
    public static Markup Signed(double value, double largest) => Strip(
        Markup.Of($"<path d=\"M{WidthPx / 2} 7h{(largest > 0 ? WidthPx / 2 * value / largest : 0):0.#}\" stroke-width=\"9\" stroke=\"{(value > 0 ? Pen.Vermilion : Pen.Blue)}\"/>"),
        Markup.Of($"<path d=\"M{WidthPx / 2} 0V14\" stroke=\"{Pen.Ink}\"/>"));

    private static Markup Strip(params Markup[] shapes) => Markup.Of($"<svg class=\"strip\" width=\"{WidthPx}\" height=\"14\" aria-hidden=\"true\">{shapes}</svg>");
}

using GaitFunctions.Analysis.Features;
using GaitFunctions.Pipeline.Epochs;
using GaitFunctions.Reports.Html;
using GaitFunctions.Studies.Documents;

namespace GaitFunctions.Reports;

/// <summary>Explains features that are known only by name, as those of studies and models are.</summary>
internal static class FeatureTerms
{
    private static readonly Dictionary<string, FeatureDefinition> Catalogue = FeatureCatalogue.For(new()).ToDictionary(feature => feature.Name);

    /// <summary>A user's own column has only its name.</summary>
    public static Markup Of(string name) => Blocks.Term(name, (Catalogue.GetValueOrDefault(name), PgmeCell.Of(name)) switch
    {
        ({ Unit: "1" } known, _) => known.Meaning,
        ({ } known, _) => $"{known.Meaning} [{Format.Unit(known.Unit)}]",
        (_, { } cell) => $"PGME at scale {cell.Scale}, phase {cell.PhasePercent}%, order q = {Format.Short(cell.Q)}",
        _ => null,
    });
}

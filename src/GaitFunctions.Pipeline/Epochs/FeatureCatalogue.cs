using GaitFunctions.Analysis.Entropy;
using GaitFunctions.Analysis.Features;
using GaitFunctions.Analysis.GaitQuality;
using GaitFunctions.Pipeline.Settings;

namespace GaitFunctions.Pipeline.Epochs;

/// <summary>The features that an analysis gives, in the order of every table and export.</summary>
internal static class FeatureCatalogue
{
    public static IReadOnlyList<FeatureDefinition> For(AnalysisSettings settings) =>
    [
        .. settings.MeasuresPgme ? PgmeFeatures.For(settings.ToPgmeOptions()) : [],
        .. settings.MeasuresGait ? GaitMeasures.Features : [],
    ];
}

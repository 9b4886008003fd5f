using GaitFunctions.Analysis.Features;
using GaitFunctions.Pipeline.Epochs;
using GaitFunctions.Pipeline.Settings;

namespace GaitFunctions.Pipeline.Results;

/// <summary>Recordings and participants under one analysis fingerprint: what is printed, exported and reported.</summary>
internal sealed record AnalysisResults(AnalysisSettings Settings, IReadOnlyList<RecordingResult> Recordings, IReadOnlyList<ParticipantSummary> Participants)
{
    public IReadOnlyList<FeatureDefinition> Features => FeatureCatalogue.For(Settings);
}

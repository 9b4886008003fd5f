using System.Text.Json;
using GaitFunctions.Analysis.Signals;
using GaitFunctions.Recordings;

namespace GaitFunctions.Pipeline.Settings;

/// <summary>
/// Facts about one recording and its wearer. They stay out of the analysis fingerprint, because people with
/// different legs and devices must remain comparable, but changing one makes that recording's results stale.
/// </summary>
internal sealed record RecordingSettings
{
    public ReadOptions Read { get; init; } = new();

    public double? LegLengthM { get; init; }

    /// <summary>Used only to estimate a missing leg length.</summary>
    public double? HeightM { get; init; }

    /// <summary>The user's own walking bouts, in place of detection.</summary>
    public IReadOnlyList<TimeInterval>? Bouts { get; init; }

    /// <summary>Equal keys cut the same file into the same epochs, whatever is measured afterwards.</summary>
    public string SplitKey => AnalysisSettings.ShortHash(JsonSerializer.Serialize(new { AnalysisSettings.SplitVersion, Read, Bouts }));

    /// <summary>Equal keys give the same results for the same file and analysis fingerprint.</summary>
    public string Key => AnalysisSettings.ShortHash(JsonSerializer.Serialize(new { SplitKey, LegLengthM, HeightM }));
}

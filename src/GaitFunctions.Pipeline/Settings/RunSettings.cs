using GaitFunctions.Recordings;

namespace GaitFunctions.Pipeline.Settings;

/// <summary>Everything that decides how one recording is analysed.</summary>
internal sealed record RunSettings(AnalysisSettings Analysis, RecordingSettings Recording)
{
    public static RunSettings Default { get; } = new(new AnalysisSettings(), new RecordingSettings());

    /// <summary>Applies named values, such as a cohort's settings or a blob's metadata, over these. Other names are ignored.</summary>
    /// <exception cref="InputRejectedException">A value is not valid.</exception>
    public RunSettings With(IEnumerable<KeyValuePair<string, string>> values) =>
        values.Aggregate(this, (settings, value) => SettingCatalogue.Find(value.Key)?.Apply(settings, value.Value) ?? settings);
}

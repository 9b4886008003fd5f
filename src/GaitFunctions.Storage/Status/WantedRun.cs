using GaitFunctions.Pipeline.Settings;
using GaitFunctions.Recordings;
using GaitFunctions.Storage.Cohorts;
using GaitFunctions.Storage.Formats;
using GaitFunctions.Storage.Uploads;

namespace GaitFunctions.Storage.Status;

/// <summary>The run that an upload calls for under its cohort's present settings.</summary>
internal sealed record WantedRun(RunPlan Plan, IReadOnlyDictionary<string, string> Settings)
{
    public static WantedRun For(Upload upload, Cohort cohort)
    {
        SortedDictionary<string, string> values = cohort.SettingsFor(upload.Id.Participant, upload.Metadata);
        if (upload.Main.Metadata.GetValueOrDefault(Upload.BoutsMetadata) is { } boutsId)
        {
            values[Upload.BoutsMetadata] = boutsId;
        }

        try
        {
            // The bouts are named by metadata, so a change to them is a new version of the upload.
            RunSettings settings = RunSettings.Default.With(values);
            return new(new(upload.Version, settings.Analysis.Fingerprint, settings.Recording.Key, settings.Recording.SplitKey), values);
        }
        catch (InputRejectedException)
        {
            // The run will reject the recording, and stays current until a setting changes.
            string key = AnalysisSettings.ShortHash(StoredJson.ToText(values));
            return new(new(upload.Version, Fingerprint: "", key, key), values);
        }
    }
}

using GaitFunctions.Analysis.Signals;
using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Settings;
using static System.FormattableString;

namespace GaitFunctions.Pipeline.Splitting;

/// <summary>What a user should know about how a recording was cut, before trusting its results.</summary>
internal static class SplitWarnings
{
    /// <summary>Amplitudes and speeds are then off by about as many percent, which may matter between groups.</summary>
    private const double NotableErrorG = 0.05;

    public static IEnumerable<string> For(SplitResult split, RecordingSettings settings, MountingTracker mounting) =>
        OfMounting(split, mounting).Concat(OfSensor(split)).Concat(OfGivenBouts(split, settings.Bouts));

    private static IEnumerable<string> OfMounting(SplitResult split, MountingTracker mounting)
    {
        if (split.Mountings is [var first, var second, ..])
        {
            string count = split.Mountings.Count == 2 ? "once" : $"{split.Mountings.Count - 1} times";
            yield return Invariant($"The sensor's mounting changed {count}, first before {second.StartS:0} s: ")
                + $"from {first.Up} up and {first.Forward} forward to {second.Up} up and {second.Forward} forward. "
                + "Each epoch is turned into the body's frame by itself, so results allow for this.";
        }

        if (mounting.UnsureEpochs > 0)
        {
            yield return $"Forward could not be told from backward in {mounting.UnsureEpochs} of {split.EpochCount} epochs, "
                + "so their AP and ML axes may both be reversed. Check that the sensor was on the lower back.";
        }

        if (mounting.OffTrunkEpochs > 0)
        {
            yield return $"Mean acceleration is far from 1 g in {mounting.OffTrunkEpochs} of {split.EpochCount} epochs, as on a swinging arm or leg. "
                + "Results hold only for the lower back. Check where the sensor was worn, and the units.";
        }
    }

    private static IEnumerable<string> OfSensor(SplitResult split)
    {
        foreach ((string reason, int count) in split.RejectedEpochs.CountBy(epoch => epoch.Reason))
        {
            if (SensorFault(reason) is { } fault)
            {
                yield return $"{count} of {split.EpochCount + split.RejectedEpochs.Count} epochs are left out because {fault}";
            }
        }

        if (split.Calibration is { Applied: false, ErrorBeforeG: > NotableErrorG } calibration)
        {
            yield return Invariant($"At rest the sensor reads {1000 * calibration.ErrorBeforeG:0} mg away from 1 g, ")
                + $"and it was not calibrated because {calibration.Note}. Amplitudes may be off by a few percent.";
        }
    }

    private static string? SensorFault(string reason) => reason switch
    {
        RejectedEpoch.Clipping => "acceleration passed the sensor's range. Check that it was fixed firmly, or record with a wider range.",
        RejectedEpoch.DeadAxis => "one axis is stuck or repeats another. Check the sensor, the export and --columns.",
        _ => null,
    };

    private static IEnumerable<string> OfGivenBouts(SplitResult split, IReadOnlyList<TimeInterval>? bouts)
    {
        if (bouts?.Count(bout => bout.StartS >= split.Source.DurationS) is > 0 and int late)
        {
            yield return Invariant($"{late} of the given bouts start after the recording ends at {split.Source.DurationS:0} s. ")
                + "Bouts are in seconds from the first sample.";
        }

        if (bouts is [])
        {
            yield return "The given bouts hold none for this recording, so no walking was looked for. Check its name in the file of bouts.";
        }
    }
}

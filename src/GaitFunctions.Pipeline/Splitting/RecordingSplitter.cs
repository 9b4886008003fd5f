using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Settings;
using GaitFunctions.Recordings;

namespace GaitFunctions.Pipeline.Splitting;

/// <summary>Streams a recording once, finds its walking and cuts it into epochs.</summary>
internal static class RecordingSplitter
{
    /// <summary>Hands each accepted epoch to <paramref name="onEpoch"/> in time order. Progress is the fraction of the file read.</summary>
    /// <exception cref="InputRejectedException">The file is not a usable recording.</exception>
    public static SplitResult Split(
        RecordingSource source,
        RecordingSettings settings,
        Action<WalkingEpoch> onEpoch,
        Action<double>? onProgress = null,
        CancellationToken cancellationToken = default) => throw new NotImplementedException();
}

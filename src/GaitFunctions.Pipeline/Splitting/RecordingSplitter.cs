using GaitFunctions.Analysis.Signals;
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
        CancellationToken cancellationToken = default)
    {
        List<TimeInterval> bouts = [];
        List<Vector3D> run = [];
        int epochs = 0;
        int quiet = 0;
        double runStartS = 0;
        var resampler = new Resampler(WalkingEpoch.RateHz, Add);
        RecordingSummary summary = RecordingReader.Read(source, settings.Read, resampler.Add, onProgress, cancellationToken);
        resampler.Flush();
        EndRun();
        return new() { Source = summary, Bouts = bouts, EpochCount = epochs, RejectedEpochs = [], Warnings = summary.Warnings };

        void Add(SampleBlock block)
        {
            for (int i = 0; i < block.Length; i++)
            {
                if (quiet > 300 || (block.StartsSegment && i == 0))
                {
                    EndRun();
                }

                var sample = new Vector3D(block.X.Span[i], block.Y.Span[i], block.Z.Span[i]);
                quiet = sample.Length > 1.2 ? 0 : quiet + 1;
                runStartS = run.Count == 0 ? block.StartS + (i / block.RateHz) : runStartS;
                if (run.Count > 0 || quiet == 0)
                {
                    run.Add(sample);
                }
            }
        }

        void EndRun()
        {
            int length = run.Count - quiet;
            if (length >= WalkingEpoch.SampleCount)
            {
                bouts.Add(new(runStartS, runStartS + (length / WalkingEpoch.RateHz)));
            }

            for (int first = 0; first + WalkingEpoch.SampleCount <= length; first += WalkingEpoch.SampleCount, epochs++)
            {
                var samples = new TriaxialSeries(WalkingEpoch.SampleCount);
                for (int i = 0; i < samples.Length; i++)
                {
                    samples[i] = run[first + i];
                }

                Vector3D up = samples.Mean.Normalized;
                Vector3D right = Vector3D.UnitZ.Cross(up).Normalized;
                onEpoch(new(runStartS + (first / WalkingEpoch.RateHz), samples.Along(up), samples.Along(right), samples.Along(up.Cross(right))));
            }

            run.Clear();
            quiet = 0;
        }
    }
}

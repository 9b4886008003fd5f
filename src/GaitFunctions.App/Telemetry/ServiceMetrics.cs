using System.Diagnostics.Metrics;
using GaitFunctions.Pipeline.Output;
using GaitFunctions.Pipeline.Results;
using GaitFunctions.Storage.Status;

namespace GaitFunctions.App.Telemetry;

/// <summary>The pipeline's OpenTelemetry metrics. No tag names a participant.</summary>
internal sealed class ServiceMetrics
{
    private readonly Counter<long> recordings;
    private readonly Counter<long> epochs;
    private readonly Counter<long> bytes;
    private readonly Counter<long> poisoned;
    private readonly Histogram<double> stageDuration;

    public ServiceMetrics(IMeterFactory meters)
    {
        Meter meter = meters.Create(AzureMonitor.MeterName);
        recordings = meter.CreateCounter<long>("gait.recordings.finished", "{recording}", "Recordings that reached a final status.");
        epochs = meter.CreateCounter<long>("gait.epochs.measured", "{epoch}", "Epochs that were analysed.");
        bytes = meter.CreateCounter<long>("gait.split.bytes", "By", "Bytes of recordings that were split.");
        poisoned = meter.CreateCounter<long>("gait.uploads.poisoned", "{blob}", "Uploads on which the blob trigger gave up.");
        stageDuration = meter.CreateHistogram<double>("gait.stage.duration", "s", "Time in one split, measure or aggregate activity.");
    }

    public void RecordingFinished(RecordingStatus status) => recordings.Add(1, Tag("status", status));

    public void EpochsMeasured(int count) => epochs.Add(count);

    public void BytesSplit(long count) => bytes.Add(count);

    public void UploadPoisoned() => poisoned.Add(1);

    public void StageEnded(RunStage stage, TimeSpan duration) => stageDuration.Record(duration.TotalSeconds, Tag("stage", stage));

    private static KeyValuePair<string, object?> Tag(string name, Enum value) => new(name, ProductJson.NameOf(value));
}

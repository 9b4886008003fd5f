using GaitFunctions.Pipeline.Results;
using GaitFunctions.Storage.Status;
using GaitFunctions.Storage.Uploads;

namespace GaitFunctions.App.Api.Routes;

/// <summary>A recording's status. While it runs, <c>Progress</c> is the part of its <c>Stage</c> that is done, from 0 to 1.</summary>
internal sealed record RecordingView(string Participant, string File, RecordingStatus Status, long SizeBytes)
{
    public RunStage? Stage { get; init; }

    public double? Progress { get; init; }

    public string? Error { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int? Epochs { get; init; }

    public double? SourceRateHz { get; init; }

    public string? Fingerprint { get; init; }

    public DateTimeOffset? UpdatedAt { get; init; }

    public static RecordingView Queued(Upload upload) => new(upload.Id.Participant, upload.Id.File, RecordingStatus.Queued, upload.Main.SizeBytes + (upload.Companion?.SizeBytes ?? 0));

    public static RecordingView Of(RecordingRow row) => new(row.Id.Participant, row.Id.File, row.Status, row.SizeBytes)
    {
        Stage = row.Stage,
        Progress = row.Stage is null ? null : row.Progress,
        Error = row.Error,
        Warnings = row.Warnings,
        Epochs = row.Epochs,
        SourceRateHz = row.SourceRateHz,
        Fingerprint = row.Plan.Fingerprint is "" ? null : row.Plan.Fingerprint,
        UpdatedAt = row.UpdatedAt,
    };
}

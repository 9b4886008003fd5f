using System.Text.Json;
using Azure.Storage.Blobs;
using GaitFunctions.App.Lab;
using GaitFunctions.App.Reprocess;
using GaitFunctions.App.Telemetry;
using GaitFunctions.Recordings;
using GaitFunctions.Storage.Naming;
using GaitFunctions.Storage.Requests;
using GaitFunctions.Storage.Uploads;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;

namespace GaitFunctions.App.Processing;

/// <summary>The ways in which work reaches the pipeline.</summary>
internal sealed class RecordingTriggers(Intake intake, LabIntake labIntake, Sweeper sweeper, ServiceMetrics metrics, ILogger<RecordingTriggers> logger)
{
    /// <summary>Where the Functions host puts a blob after its trigger has failed five times.</summary>
    public const string PoisonQueue = "webjobs-blobtrigger-poison";

    [Function(nameof(RecordingUploaded))]
    public Task RecordingUploaded(
        [BlobTrigger(UploadStore.ContainerName + "/{name}", Source = BlobTriggerSource.EventGrid)] BlobClient blob,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellationToken) => TakeUpAsync(blob.Name, client, cancellationToken);

    [Function(nameof(UploadPoisoned))]
    public Task UploadPoisoned([QueueTrigger(PoisonQueue)] string message, [DurableClient] DurableTaskClient client, CancellationToken cancellationToken)
    {
        if (JsonSerializer.Deserialize<PoisonedBlob>(message) is not { ContainerName: UploadStore.ContainerName, BlobName: { } blobName })
        {
            return Task.CompletedTask;
        }

        logger.Poisoned(blobName);
        metrics.UploadPoisoned();
        return TakeUpAsync(blobName, client, cancellationToken);
    }

    [Function(nameof(Sweep))]
    public Task Sweep([TimerTrigger("0 */5 * * * *")] TimerInfo timer, [DurableClient] DurableTaskClient client, CancellationToken cancellationToken) =>
        sweeper.SweepAsync(client, cancellationToken);

    [Function(nameof(RequestReceived))]
    public async Task RequestReceived([QueueTrigger(RequestQueue.Name)] string message, [DurableClient] DurableTaskClient client, CancellationToken cancellationToken)
    {
        ServiceRequest request = RequestQueue.Parse(message);
        await Task.WhenAll((request.Recordings ?? []).Select(id => intake.TakeUpAsync(id, Redo.IfStale, client, cancellationToken)));
        await labIntake.TakeUpRequestAsync(request, client, cancellationToken);
        if (request.ReprocessId is { } jobId && await client.GetInstanceAsync(jobId, cancellationToken) is null)
        {
            await client.StartOnceAsync(ReprocessOrchestration.Name, jobId, new ReprocessCursor(request.Cohort, jobId), cancellationToken);
        }
    }

    private async Task TakeUpAsync(string blobName, DurableTaskClient client, CancellationToken cancellationToken)
    {
        try
        {
            if (!await labIntake.TakeUpBlobAsync(blobName, client, cancellationToken))
            {
                await intake.TakeUpAsync(RecordingId.FromBlobName(blobName), Redo.IfOverwritten, client, cancellationToken);
            }
        }
        catch (InputRejectedException refusal)
        {
            logger.BlobRefused(refusal.Message);
        }
    }

    private sealed record PoisonedBlob(string? ContainerName, string? BlobName);
}

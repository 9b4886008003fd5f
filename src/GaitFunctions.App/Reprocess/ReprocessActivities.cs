using GaitFunctions.App.Processing;
using GaitFunctions.App.Telemetry;
using GaitFunctions.Storage;
using GaitFunctions.Storage.Naming;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace GaitFunctions.App.Reprocess;

internal sealed class ReprocessActivities(GaitStore store, Intake intake, ILogger<ReprocessActivities> logger)
{
    /// <summary>Records the job's progress and returns the next recordings to redo.</summary>
    [Function(nameof(NextPage))]
    public async Task<ReprocessOrder[]> NextPage([ActivityTrigger] ReprocessCursor cursor, CancellationToken cancellationToken)
    {
        if (await store.Reprocessing.GetAsync(cursor.Cohort, cursor.JobId, cancellationToken) is not { } job)
        {
            return [];
        }

        RecordingId[] rest = [.. (await store.Reprocessing.PlanAsync(job.Cohort, job.Force, cancellationToken)).ToRedo.Where(id => string.CompareOrdinal(id.ToString(), cursor.After) > 0)];
        await store.Reprocessing.SaveAsync(job with { Total = cursor.Done + rest.Length, Done = cursor.Done, Failed = cursor.Failed }, cancellationToken);
        return [.. rest.Take(cursor.PageSize).Select(id => new ReprocessOrder(id, job.Id, job.Force))];
    }

    /// <summary>Returns the run to carry out, or null if the recording has meanwhile been deleted or brought up to date.</summary>
    [Function(nameof(Claim))]
    public async Task<Run?> Claim([ActivityTrigger] ReprocessOrder order, CancellationToken cancellationToken) =>
        await intake.ClaimAsync(order.Recording, order.Force ? Redo.Always : Redo.IfStale, order.JobId, cancellationToken) is { IsPending: true } row ? new(row.Id, row.RunId) : null;

    [Function(nameof(FinishJob))]
    public async Task FinishJob([ActivityTrigger] ReprocessCursor cursor, CancellationToken cancellationToken)
    {
        int purged = await store.Cleaner.PurgeAsync(cursor.Cohort, cancellationToken);
        if (await store.Reprocessing.GetAsync(cursor.Cohort, cursor.JobId, cancellationToken) is { } job)
        {
            await store.Reprocessing.SaveAsync(job with { Done = cursor.Done, Failed = cursor.Failed, FinishedAt = DateTimeOffset.UtcNow, Error = null }, cancellationToken);
        }

        logger.Reprocessed(cursor.Cohort, cursor.Done, cursor.Failed, purged);
    }
}

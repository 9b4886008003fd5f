using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;

namespace GaitFunctions.App.Processing;

/// <summary>Split, fan out, aggregate: one recording from its upload to its participant's medians.</summary>
internal static class RecordingOrchestration
{
    public const string Name = "ProcessRecording";

    /// <summary>Raised by a long split with the number of chunks stored so far, so that measuring need not wait for its end.</summary>
    public const string ChunksStoredEvent = "ChunksStored";

    /// <summary>With <see cref="MaxLateBatches"/>, this bounds the history however long the recording is.</summary>
    public const int MaxEarlyBatches = 64;

    public const int MaxLateBatches = 128;

    /// <summary>Returns false if the run failed.</summary>
    [Function(Name)]
    public static async Task<bool> RunAsync([OrchestrationTrigger] TaskOrchestrationContext context, Run run)
    {
        try
        {
            await SplitAndMeasureAsync(context, run);
            return await context.CallActivityAsync<bool>(nameof(RecordingActivities.Aggregate), run, Orchestrations.Retries);
        }
        catch (TaskFailedException failure)
        {
            await context.CallActivityAsync(nameof(RecordingActivities.GiveUp), new RunFailure(run, failure.FailureDetails.ErrorMessage), Orchestrations.Retries);
            return false;
        }
    }

    /// <summary>One chunk each, which is a few seconds of work, unless that would make too many.</summary>
    public static IEnumerable<Batch> Batches(Run run, int firstChunk, int endChunk)
    {
        int size = (endChunk - firstChunk + MaxLateBatches - 1) / MaxLateBatches;
        for (int first = firstChunk; first < endChunk; first += size)
        {
            yield return new(run, first, Math.Min(size, endChunk - first));
        }
    }

    private static async Task SplitAndMeasureAsync(TaskOrchestrationContext context, Run run)
    {
        List<Task> batches = [];
        int scheduled = 0;
        Task<int> split = context.CallActivityAsync<int>(nameof(RecordingActivities.Split), new SplitOrder(run, context.InstanceId), Orchestrations.Retries);
        while (scheduled < MaxEarlyBatches)
        {
            Task<int> stored = context.WaitForExternalEvent<int>(ChunksStoredEvent);
            if (await Task.WhenAny(split, stored) == split)
            {
                break;
            }

            MeasureUpTo(Math.Min(await stored, MaxEarlyBatches));
        }

        MeasureUpTo(await split);
        await Task.WhenAll(batches);

        void MeasureUpTo(int endChunk)
        {
            batches.AddRange(Batches(run, scheduled, endChunk).Select(batch => context.CallActivityAsync(nameof(RecordingActivities.Measure), batch, Orchestrations.Retries)));
            scheduled = Math.Max(scheduled, endChunk);
        }
    }
}

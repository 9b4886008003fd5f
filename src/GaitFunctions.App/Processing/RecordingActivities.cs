using Microsoft.Azure.Functions.Worker;

namespace GaitFunctions.App.Processing;

/// <summary>The steps of a run. Each may run more than once, and does nothing once its run has ended or been superseded.</summary>
internal sealed class RecordingActivities(SplitStep split, MeasureStep measure, AggregateStep aggregate, RunLedger ledger)
{
    /// <summary>Returns the number of chunks of epochs.</summary>
    [Function(nameof(Split))]
    public Task<int> Split([ActivityTrigger] Run run, CancellationToken cancellationToken) => split.RunAsync(run, cancellationToken);

    [Function(nameof(Measure))]
    public Task Measure([ActivityTrigger] Batch batch, CancellationToken cancellationToken) => measure.RunAsync(batch, cancellationToken);

    /// <summary>Returns false if the run failed.</summary>
    [Function(nameof(Aggregate))]
    public Task<bool> Aggregate([ActivityTrigger] Run run, CancellationToken cancellationToken) => aggregate.RunAsync(run, cancellationToken);

    [Function(nameof(GiveUp))]
    public Task GiveUp([ActivityTrigger] RunFailure failure, CancellationToken cancellationToken) => ledger.FailAsync(failure.Run, failure.Reason, cancellationToken);
}

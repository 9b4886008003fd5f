using GaitFunctions.Pipeline.Results;
using GaitFunctions.Storage.Status;
using GaitFunctions.Storage.Work;

namespace GaitFunctions.Storage.Medians;

/// <summary>
/// Keeps something that follows from a participant's medians in step with them. It is called after every aggregation,
/// at least once and possibly on several machines at a time, so it should read the medians and be repeatable.
/// </summary>
internal interface IMediansListener
{
    Task OnMediansChangedAsync(string cohort, string participant, CancellationToken cancellationToken);
}

/// <summary>Brings a participant's stored medians into line with the results that their status rows name.</summary>
internal sealed class Aggregator(StatusTable status, WorkStore work, MedianTable table, IReadOnlyList<IMediansListener> listeners)
{
    private const int MaxAttempts = 50;

    /// <summary>Aggregations of one participant in this process take turns, as all but one would only lose the race and start again.</summary>
    private readonly SemaphoreSlim[] turns = [.. Enumerable.Range(0, 64).Select(_ => new SemaphoreSlim(1))];

    public async Task RefreshAsync(string cohort, string participant, CancellationToken cancellationToken)
    {
        SemaphoreSlim turn = turns[(uint)HashCode.Combine(cohort, participant) % turns.Length];
        await turn.WaitAsync(cancellationToken);
        try
        {
            for (int attempt = 1; !await TryRefreshAsync(cohort, participant, cancellationToken); attempt++)
            {
                if (attempt == MaxAttempts)
                {
                    throw new StorageFaultException($"The medians of {participant} could not be written: a stored result is missing or they keep changing. Run 'gait reprocess --force'.");
                }

                await Task.Delay(Random.Shared.Next(10 * attempt), cancellationToken);
            }

            foreach (IMediansListener listener in listeners)
            {
                await listener.OnMediansChangedAsync(cohort, participant, cancellationToken);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>The ticket is taken before the rows are read, so a write that succeeds has seen every row that an earlier one saw.</summary>
    private async Task<bool> TryRefreshAsync(string cohort, string participant, CancellationToken cancellationToken)
    {
        MediansTicket ticket = await table.TakeTicketAsync(cohort, participant, cancellationToken);
        List<RecordingRow> rows = await status.ListAsync(cohort, participant, cancellationToken);
        if (Pooling.ChooseFingerprint(rows, ticket.Head?.Fingerprint) is not { } fingerprint)
        {
            return await table.TryWriteAsync(ticket, cohort, medians: null, cancellationToken);
        }

        MediansHead head = Pooling.Describe(participant, rows, fingerprint);
        if (head.Basis == ticket.Head?.Basis)
        {
            return await table.TryConfirmAsync(ticket, cancellationToken);
        }

        StoredResult?[] loaded = await Task.WhenAll(
            Pooling.Select(rows, fingerprint).Where(pooled => pooled.DuplicateOf is null).Select(pooled => work.LoadResultAsync(pooled.Row.Id, pooled.Result.RunId, cancellationToken)));
        StoredResult[] results = [.. loaded.OfType<StoredResult>()];
        if (results.Length < loaded.Length)
        {
            // A recording was deleted or replaced since its row was read.
            return false;
        }

        IReadOnlyList<string> features = results[0].Features;
        var summary = ParticipantSummary.Pool(participant, features.Count, [.. results.SelectMany(result => result.AlignedTo(features).Epochs)]);
        return await table.TryWriteAsync(ticket, cohort, new(head, results[0].Settings, features, summary), cancellationToken);
    }
}

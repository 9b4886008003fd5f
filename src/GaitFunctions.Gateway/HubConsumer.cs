using Azure.Messaging.EventHubs;
using Azure.Messaging.EventHubs.Consumer;
using Azure.Messaging.EventHubs.Primitives;
using GaitFunctions.Storage.Gateway;

namespace GaitFunctions.Gateway;

/// <summary>
/// Reads every partition from its checkpoint to its present end. Consumers need no locks: two that overlap stage the
/// same packets, and the one that loses the race for the checkpoint leaves the partition to the other.
/// </summary>
internal sealed class HubConsumer(HubCheckpoints checkpoints, PacketIntake intake, GatewayTelemetry telemetry)
{
    private const int ParallelPartitions = 4;
    private const int EventsPerReceive = 100;
    private const int BatchEvents = 50_000;
    private const int BatchBytes = 16 << 20;

    /// <summary>Only events that are known to exist are asked for, so this passes only when the hub is in trouble.</summary>
    private static readonly TimeSpan ReceiveWait = TimeSpan.FromSeconds(30);

    public async Task CatchUpAsync(HubAddress address, string consumerGroup, CancellationToken cancellationToken)
    {
        await using EventHubConnection connection = address.Connect();
        await using var client = new EventHubConsumerClient(consumerGroup, connection);
        EventHubProperties hub = await client.GetEventHubPropertiesAsync(cancellationToken);

        // Each partition runs to its own end, so that a failure in one does not cancel the others.
        using var slots = new SemaphoreSlim(ParallelPartitions);
        await Task.WhenAll(hub.PartitionIds.Select(async id =>
        {
            await slots.WaitAsync(cancellationToken);
            try
            {
                Checkpoint checkpoint = await checkpoints.ReadAsync(new(connection.FullyQualifiedNamespace, hub.Name, hub.CreatedOn, consumerGroup, id), cancellationToken);
                await CatchUpAsync(connection, await client.GetPartitionPropertiesAsync(id, cancellationToken), checkpoint, cancellationToken);
            }
            finally
            {
                slots.Release();
            }
        }));
    }

    private static async Task<List<EventData>> ReceiveBatchAsync(PartitionReceiver receiver, long lastSequenceNumber, CancellationToken cancellationToken)
    {
        List<EventData> batch = [];
        for (long bytes = 0; bytes < BatchBytes && batch.Count < BatchEvents && (batch.Count == 0 || batch[^1].SequenceNumber < lastSequenceNumber);)
        {
            EventData[] received = [.. await receiver.ReceiveBatchAsync(EventsPerReceive, ReceiveWait, cancellationToken)];
            if (received.Length == 0)
            {
                break;
            }

            batch.AddRange(received);
            bytes += received.Sum(item => BodyOf(item).Length);
        }

        return batch;
    }

    /// <summary>Other AMQP clients can send a value or a list in place of bytes. That is a bad packet, not a fault of the consumer.</summary>
    private static ReadOnlyMemory<byte> BodyOf(EventData item) =>
        item.GetRawAmqpMessage().Body.TryGetData(out _) ? item.EventBody.ToMemory() : ReadOnlyMemory<byte>.Empty;

    private async Task CatchUpAsync(EventHubConnection connection, PartitionProperties partition, Checkpoint start, CancellationToken cancellationToken)
    {
        long end = partition.LastEnqueuedSequenceNumber;
        if (start.SequenceNumber >= end)
        {
            return;
        }

        if (partition.IsEmpty)
        {
            await MoveAsync(start, end + 1, end, cancellationToken);
            return;
        }

        EventPosition position = start.SequenceNumber < partition.BeginningSequenceNumber
            ? EventPosition.Earliest
            : EventPosition.FromSequenceNumber(start.SequenceNumber, isInclusive: false);
        await using var receiver = new PartitionReceiver(start.Partition.ConsumerGroup, partition.Id, position, connection);
        Checkpoint? checkpoint = start;
        while (checkpoint?.SequenceNumber < end && await ReceiveBatchAsync(receiver, end, cancellationToken) is [var first, ..] batch)
        {
            await intake.HandleAsync([.. batch.Select(item => new HubEvent(BodyOf(item), item.EnqueuedTime))], cancellationToken);
            telemetry.Consumed(DateTimeOffset.UtcNow - first.EnqueuedTime);
            checkpoint = await MoveAsync(checkpoint, first.SequenceNumber, batch[^1].SequenceNumber, cancellationToken);
        }
    }

    private async Task<Checkpoint?> MoveAsync(Checkpoint checkpoint, long firstRead, long lastRead, CancellationToken cancellationToken)
    {
        if (firstRead - checkpoint.SequenceNumber - 1 is > 0 and long expired)
        {
            telemetry.Expired(checkpoint.Partition.Id, expired);
        }

        return await checkpoints.TryMoveAsync(checkpoint, lastRead, cancellationToken);
    }
}

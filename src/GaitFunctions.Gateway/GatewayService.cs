using GaitFunctions.Storage.Gateway;
using Microsoft.Extensions.Logging;

namespace GaitFunctions.Gateway;

/// <summary>Takes gateway packets from the hub to the recordings container.</summary>
internal sealed class GatewayService
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    private readonly GatewaySettings settings;
    private readonly GatewayTelemetry telemetry;
    private readonly PacketIntake intake;
    private readonly HubConsumer consumer;
    private readonly RecordingSealer sealer;

    public GatewayService(GatewayStore store, GatewaySettings settings, ILogger<GatewayService> logger, TimeProvider time)
    {
        this.settings = settings;
        telemetry = new(logger);
        intake = new(store, telemetry);
        consumer = new(store.Checkpoints, intake, telemetry);
        sealer = new(store, settings, telemetry, time);
    }

    /// <summary>Stages what the hub holds now, then seals what is due. Does nothing where no hub is set.</summary>
    public async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        if (settings.Hub is not { } hub)
        {
            return;
        }

        try
        {
            await consumer.CatchUpAsync(hub, settings.ConsumerGroup, cancellationToken);
        }
        finally
        {
            // Trouble with one partition must not hold back the recordings of the others.
            await SealDueAsync(cancellationToken);
        }
    }

    /// <summary>Repeats <see cref="RunOnceAsync"/> until cancelled, through any fault.</summary>
    public async Task RunContinuouslyAsync(CancellationToken cancellationToken)
    {
        while (settings.Hub is not null)
        {
            await TryAsync(RunOnceAsync, cancellationToken);
            await Task.Delay(settings.PollInterval, cancellationToken);
        }
    }

    /// <summary>For an Event Hubs trigger, whose checkpoint moves even past a batch that failed: this tries until the batch is safe.</summary>
    public async Task HandleUntilSafeAsync(IReadOnlyList<HubEvent> events, CancellationToken cancellationToken)
    {
        while (!await TryAsync(token => intake.HandleAsync(events, token), cancellationToken))
        {
            await Task.Delay(RetryPause, cancellationToken);
        }
    }

    public Task SealDueAsync(CancellationToken cancellationToken) => sealer.SealDueAsync(cancellationToken);

    private async Task<bool> TryAsync(Func<CancellationToken, Task> work, CancellationToken cancellationToken)
    {
        try
        {
            await work(cancellationToken);
            return true;
        }
        catch (Exception problem) when (!cancellationToken.IsCancellationRequested)
        {
            telemetry.ConsumeFailed(problem);
            return false;
        }
    }
}

using GaitFunctions.Gateway;
using Microsoft.Azure.Functions.Worker;

namespace GaitFunctions.App.Gateway;

/// <summary>The triggers of the gateway consumer. EventHubTrigger.props chooses between the two forms.</summary>
internal sealed class GatewayFunctions(GatewayService gateways)
{
    private const string EveryMinute = "0 * * * * *";

#if EVENT_HUB_TRIGGER
    [Function(nameof(ConsumeGateways))]
    public Task ConsumeGateways(
        [EventHubTrigger($"%{GatewaySettings.HubNameSetting}%", Connection = HubAddress.SettingName, ConsumerGroup = $"%{GatewaySettings.ConsumerGroupSetting}%")] byte[][] bodies,
        DateTime[] enqueuedTimeUtcArray,
        CancellationToken cancellationToken) =>
        gateways.HandleUntilSafeAsync([.. bodies.Zip(enqueuedTimeUtcArray, (body, enqueued) => new HubEvent(body, DateTime.SpecifyKind(enqueued, DateTimeKind.Utc)))], cancellationToken);

    /// <summary>No event announces that a stream has gone quiet, so sealing keeps a timer.</summary>
    [Function(nameof(SealGatewayStreams))]
    public Task SealGatewayStreams([TimerTrigger(EveryMinute, UseMonitor = false)] TimerInfo timer, CancellationToken cancellationToken) =>
        gateways.SealDueAsync(cancellationToken);
#else
    [Function(nameof(ConsumeGateways))]
    public Task ConsumeGateways([TimerTrigger(EveryMinute, UseMonitor = false)] TimerInfo timer, CancellationToken cancellationToken) =>
        gateways.RunOnceAsync(cancellationToken);
#endif
}

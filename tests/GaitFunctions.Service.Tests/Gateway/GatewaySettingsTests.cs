using GaitFunctions.Gateway;
using GaitFunctions.Recordings;

namespace GaitFunctions.Service.Tests.Gateway;

public sealed class GatewaySettingsTests
{
    private const string Connection = "GaitEventHub=Endpoint=sb://127.0.0.1;SharedAccessKeyName=a;SharedAccessKey=secret";

    [Fact]
    public void NoSettings_MeanNoHub() => Assert.Null(Read().Hub);

    [Fact]
    public async Task Settings_AreRead()
    {
        GatewaySettings settings = Read(Connection, "GaitEventHubName=packets", "GaitEventHubConsumerGroup=ours", "GaitGatewayQuietMinutes=1.5", "GaitGatewayPollSeconds=2");

        await using var connection = Assert.IsType<HubAddress>(settings.Hub).Connect();
        Assert.Equal(("packets", "ours", 90, 2), (connection.EventHubName, settings.ConsumerGroup, settings.QuietPeriod.TotalSeconds, settings.PollInterval.TotalSeconds));
    }

    [Theory]
    [InlineData("GaitGatewayQuietMinutes=0", "GaitGatewayQuietMinutes is '0'")]
    [InlineData("GaitGatewayPollSeconds=soon", "GaitGatewayPollSeconds is 'soon'")]
    [InlineData("GaitEventHub=secret", "connection string is not valid")]
    [InlineData("GaitEventHub=SharedAccessKey=secret", "connection string is not valid")]
    [InlineData(Connection, "No event hub is named")]
    [InlineData("GaitEventHub:fullyQualifiedNamespace=localhost", "No other credential is tried")]
    public void BadSetting_IsRefusedWithoutShowingASecret(string setting, string expected)
    {
        string message = Assert.Throws<InputRejectedException>(() => Read(setting)).Message;

        Assert.Contains(expected, message);
        Assert.DoesNotContain("secret", message);
    }

    private static GatewaySettings Read(params string[] settings) =>
        GatewaySettings.From(settings.Select(setting => setting.Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[1]).GetValueOrDefault);
}

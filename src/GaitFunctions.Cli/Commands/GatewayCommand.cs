using System.CommandLine;
using GaitFunctions.Cli.Commands.Gateways;

namespace GaitFunctions.Cli.Commands;

internal static class GatewayCommand
{
    public static Command Create() => new("gateway", "Work with recordings that are streamed through Event Hubs.")
    {
        SendCommand.Create(),
        DeadLettersCommand.Create(),
    };
}

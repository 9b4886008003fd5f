using System.CommandLine;
using GaitFunctions.Cli.LocalHost;
using GaitFunctions.Storage.Uploads;

namespace GaitFunctions.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new Command("serve", "Run the service on this machine until Ctrl-C: it processes whatever is uploaded to its storage account.");
        var storage = new StorageOptions(command);

        command.SetAction((parsed, cancellationToken) => storage.RunAsync(
            parsed, StorageUse.Create, (session, token) => ServeAsync(session, parsed.InvocationConfiguration.Output, token), cancellationToken));
        return command;
    }

    private static async Task<int> ServeAsync(StorageSession session, TextWriter output, CancellationToken cancellationToken)
    {
        if (session is { OwnsEmulator: false, Folder: { } taken })
        {
            throw new CommandFailedException($"A 'gait serve' is already running on {taken.Root}. To add a second worker, give its connection string as --connection.");
        }

        await using ServiceHost host = await ServiceHost.StartAsync(new(session.ConnectionString, session.Error) { OwnsAccount = session.OwnsEmulator }, cancellationToken);
        await using FileStream? serving = session.Folder is { } folder ? await FileLock.AcquireAsync(folder.ServingLock, cancellationToken) : null;
        await output.WriteAsync(Describe(session));
        await output.WriteLineAsync("Ready. Ctrl-C stops it.");
        await output.FlushAsync(CancellationToken.None);

        await Task.Delay(Timeout.Infinite, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await session.Error.WriteLineAsync("Stopping ...");
        return ExitCode.Done;
    }

    /// <summary>Only the emulator's own connection string is shown: any other may hold the key of a real account.</summary>
    private static string Describe(StorageSession session) =>
        (session.Folder is { } folder
            ? $"Storage:     the Azurite emulator, with its state in {folder.Root}\nConnection:  {session.ConnectionString}\n"
            : $"Storage:     the account {session.Store.Connection.Blobs.AccountName}\n")
        + $"Upload to:   the container '{UploadStore.ContainerName}', as {{cohort}}/{{participant}}/{{file}}, or run 'gait process' with the same --data or --connection\n";
}

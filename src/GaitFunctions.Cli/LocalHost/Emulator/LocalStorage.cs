namespace GaitFunctions.Cli.LocalHost.Emulator;

/// <summary>The emulator of a data folder, run by this process alone.</summary>
internal sealed class LocalStorage(FileStream folderLock, AzuriteProcess azurite, string connectionString) : IAsyncDisposable
{
    public string ConnectionString => connectionString;

    public AzuriteProcess Azurite => azurite;

    /// <summary>Starts the folder's emulator, once no other command is using it. Returns null if a <c>gait serve</c> runs it and can be used.</summary>
    public static async Task<LocalStorage?> StartAsync(DataFolder folder, TextWriter progress, CancellationToken cancellationToken)
    {
        // Without Node nothing should be created.
        _ = NodeTools.Node;
        folder.Create();
        if (await LockAsync(folder, progress, cancellationToken) is not { } folderLock)
        {
            return null;
        }

        AzuriteProcess? azurite = null;
        try
        {
            if (!await RunningMarker.AwaitOrphanAsync(folder.RunningMarker, cancellationToken))
            {
                await File.WriteAllTextAsync(folder.RepairMarker, "", cancellationToken);
            }

            LocalAccount account = folder.AccountToStart();
            azurite = await AzuriteProcess.StartAsync(new([LocalAccount.Name], account.Key, folder.State, folder.RunningMarker, account.Ports), progress, cancellationToken);
            account = account with { Ports = azurite.Ports };
            folder.WriteAccount(account);
            if (File.Exists(folder.RepairMarker))
            {
                await progress.WriteLineAsync("The storage emulator was killed last time, so its last few seconds are lost. Checking what it kept ...");
                await new EmulatorRepair(account.ConnectionString(), progress).RunAsync(cancellationToken);
                File.Delete(folder.RepairMarker);
            }

            return new(folderLock, azurite, account.ConnectionString());
        }
        catch
        {
            await (azurite?.DisposeAsync() ?? ValueTask.CompletedTask);
            await folderLock.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await azurite.DisposeAsync();
        await folderLock.DisposeAsync();
    }

    private static async Task<FileStream?> LockAsync(DataFolder folder, TextWriter progress, CancellationToken cancellationToken)
    {
        for (int tries = 0; ; tries++)
        {
            if (FileLock.TryAcquire(folder.Lock) is { } held)
            {
                return held;
            }

            if (FileLock.IsHeld(folder.ServingLock))
            {
                return null;
            }

            if (tries == 0)
            {
                await progress.WriteLineAsync($"Another gait command is using {folder.Root}. Waiting for it ...");
            }

            await Task.Delay(FileLock.RetryInterval, cancellationToken);
        }
    }
}

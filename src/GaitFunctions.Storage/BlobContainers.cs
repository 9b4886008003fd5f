using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace GaitFunctions.Storage;

/// <summary>The few things that every store does with a container.</summary>
internal static class BlobContainers
{
    private const int ParallelDeletes = 8;

    public static IAsyncEnumerable<BlobItem> ListAsync(this BlobContainerClient container, string prefix, CancellationToken cancellationToken) =>
        container.GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, prefix, cancellationToken);

    /// <summary>Null if there is no such blob.</summary>
    public static async Task<BlobDownloadResult?> ReadAsync(this BlobContainerClient container, string name, CancellationToken cancellationToken)
    {
        try
        {
            return await container.GetBlobClient(name).DownloadContentAsync(cancellationToken);
        }
        catch (RequestFailedException problem) when (problem.IsMissing())
        {
            return null;
        }
    }

    public static Task WriteAsync(this BlobContainerClient container, string name, BinaryData content, CancellationToken cancellationToken) =>
        container.GetBlobClient(name).UploadAsync(content, overwrite: true, cancellationToken);

    /// <summary>Returns how many blobs there were.</summary>
    public static async Task<int> DeleteFolderAsync(this BlobContainerClient container, string prefix, CancellationToken cancellationToken)
    {
        List<string> names = await container.ListAsync(prefix, cancellationToken).Select(blob => blob.Name).ToListAsync(cancellationToken);
        await container.DeleteBlobsAsync(names, cancellationToken);
        return names.Count;
    }

    public static Task DeleteBlobsAsync(this BlobContainerClient container, IEnumerable<string> names, CancellationToken cancellationToken) =>
        Parallel.ForEachAsync(
            names,
            new ParallelOptions { MaxDegreeOfParallelism = ParallelDeletes, CancellationToken = cancellationToken },
            async (name, token) => await container.DeleteBlobIfExistsAsync(name, DeleteSnapshotsOption.IncludeSnapshots, cancellationToken: token));
}

using System.Security.Cryptography;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using GaitFunctions.Recordings;
using GaitFunctions.Storage.Naming;

namespace GaitFunctions.Storage.Uploads;

/// <summary>The recordings container, where vendors, gateways and <c>gait process</c> put files.</summary>
internal sealed class UploadStore(BlobContainerClient container)
{
    public const string ContainerName = "recordings";

    private const string ChecksumMetadata = "gait_sha256";
    private const int BlockBytes = 8 << 20;

    public BlobContainerClient Container => container;

    public BlobClient Blob(RecordingId id) => container.GetBlobClient(id.ToString());

    /// <summary>The recording that the named blob belongs to, or null if there is no such blob.</summary>
    public async Task<Upload?> FindAsync(RecordingId id, CancellationToken cancellationToken) =>
        await DescribeAsync(id, cancellationToken) is { } blob
            ? Upload.Of(blob, Upload.CompanionOf(id) is { } companion ? await DescribeAsync(companion, cancellationToken) : null)
            : null;

    /// <summary>The recordings of a cohort, or of all cohorts. Blobs whose names cannot be used go to <paramref name="onRefused"/>.</summary>
    public Task<List<Upload>> ListAsync(string? cohort, Action<InputRejectedException>? onRefused, CancellationToken cancellationToken) =>
        ListAsync(cohort, onRefused, skippedCohorts: [], cancellationToken);

    public async Task<List<Upload>> ListAsync(string? cohort, Action<InputRejectedException>? onRefused, HashSet<string> skippedCohorts, CancellationToken cancellationToken)
    {
        Dictionary<RecordingId, UploadedBlob> blobs = [];
        await foreach (BlobItem item in container.ListAsync(cohort is null ? "" : $"{Ids.Cohort(cohort)}/", cancellationToken).Where(item => !skippedCohorts.Contains(item.Name.Split('/')[0])))
        {
            try
            {
                var id = RecordingId.FromBlobName(item.Name);
                blobs[id] = new(id, item.Properties.ETag ?? default, item.Properties.ContentLength ?? 0, Decoded(item.Metadata));
            }
            catch (InputRejectedException problem)
            {
                onRefused?.Invoke(problem);
            }
        }

        return [.. blobs.Values.Select(blob => Upload.Of(blob, Upload.CompanionOf(blob.Id) is { } companion ? blobs.GetValueOrDefault(companion) : null)).DistinctBy(upload => upload.Id)];
    }

    /// <summary>Uploads a seekable stream with settings as its metadata. Whatever is already stored as given is left as it is, and keeps its results.</summary>
    /// <returns>Whether other content of the same name was replaced.</returns>
    public async Task<bool> PutAsync(RecordingId id, Stream content, IEnumerable<KeyValuePair<string, string>> settings, IProgress<long>? sentBytes, CancellationToken cancellationToken)
    {
        string checksum = Convert.ToHexStringLower(await SHA256.HashDataAsync(content, cancellationToken));
        content.Position = 0;
        Dictionary<string, string> metadata = new(settings) { [ChecksumMetadata] = checksum };
        UploadedBlob? stored = await DescribeAsync(id, cancellationToken);
        if (stored?.Metadata.GetValueOrDefault(ChecksumMetadata) != checksum)
        {
            var transfer = new StorageTransferOptions { InitialTransferSize = BlockBytes, MaximumTransferSize = BlockBytes, MaximumConcurrency = 4 };
            await Blob(id).UploadAsync(content, new BlobUploadOptions { Metadata = Encoded(metadata), ProgressHandler = sentBytes, TransferOptions = transfer }, cancellationToken);
            return stored is not null;
        }

        if (stored.Metadata.Count != metadata.Count || metadata.Any(entry => stored.Metadata.GetValueOrDefault(entry.Key) != entry.Value))
        {
            await Blob(id).SetMetadataAsync(Encoded(metadata), cancellationToken: cancellationToken);
        }

        return false;
    }

    /// <summary>Reads exactly this version of the upload: if it is overwritten meanwhile, reading throws <see cref="StorageFaultException"/>.</summary>
    public RecordingSource Open(Upload upload, CancellationToken cancellationToken)
    {
        return new(upload.Id.File, () => Read(upload.Main), name => upload.Companion is { } other && Path.GetFileName(other.Id.File) == Path.GetFileName(name) ? Read(other) : null);

        Stream Read(UploadedBlob blob) => new BlobReadStream(Blob(blob.Id), blob.ETag, blob.SizeBytes, cancellationToken);
    }

    private async Task<UploadedBlob?> DescribeAsync(RecordingId id, CancellationToken cancellationToken)
    {
        try
        {
            BlobProperties properties = await Blob(id).GetPropertiesAsync(cancellationToken: cancellationToken);
            return new(id, properties.ETag, properties.ContentLength, Decoded(properties.Metadata));
        }
        catch (RequestFailedException problem) when (problem.IsMissing())
        {
            return null;
        }
    }

    /// <summary>Metadata travels in headers, so it must be printable ASCII.</summary>
    private static Dictionary<string, string> Encoded(Dictionary<string, string> metadata) =>
        metadata.ToDictionary(entry => entry.Key, entry => entry.Value.All(letter => letter is > ' ' and <= '~' and not '%') ? entry.Value : Uri.EscapeDataString(entry.Value));

    private static Dictionary<string, string> Decoded(IDictionary<string, string>? metadata) =>
        (metadata?.AsEnumerable() ?? []).ToDictionary(entry => entry.Key, entry => Uri.UnescapeDataString(entry.Value), StringComparer.OrdinalIgnoreCase);
}

using System.Buffers;
using System.Collections;
using System.Globalization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using GaitFunctions.Recordings.Packets;
using GaitFunctions.Storage.Naming;

namespace GaitFunctions.Storage.Gateway;

/// <summary>A recording that has staged packets.</summary>
/// <param name="Id">The name that it will be sealed under.</param>
/// <param name="ActiveAt">When packets were last staged.</param>
/// <param name="HasEnded">Whether the last packet is among them.</param>
/// <param name="Markers">The versions of the blobs that say so.</param>
internal sealed record OpenStream(RecordingId Id, DateTimeOffset ActiveAt, bool HasEnded, IReadOnlyList<(string Name, ETag? ETag)> Markers);

/// <summary>One blob of packets that arrived together, all from one window of sequence numbers.</summary>
/// <param name="Name">The blob.</param>
/// <param name="Window">The sequence numbers divided by <see cref="PacketStage.WindowPackets"/>.</param>
/// <param name="ArrivedAt">When the first of them reached the hub.</param>
/// <param name="Held">Which places of the window they fill.</param>
/// <param name="LastSequence">The number of the recording's last packet, if it is here.</param>
internal sealed record StagedChunk(string Name, int Window, DateTimeOffset ArrivedAt, BitArray Held, int? LastSequence);

/// <summary>
/// Keeps packets until their recording is sealed. A batch costs a stream one write for its packets and one for its
/// marker, however many packets it brings, and open streams are found from the markers without listing any packets.
/// </summary>
internal sealed class PacketStage(BlobContainerClient container)
{
    /// <summary>No chunk crosses a multiple of this, so sealing never needs more packets in memory.</summary>
    public const int WindowPackets = 256;

    private const string Chunks = "packets/";
    private const string Markers = "open/";
    private const string EndedMarker = "ended";
    private const string ActiveMarker = "active";
    private const string RecordingKey = "recording";
    private const string HeldKey = "held";
    private const string LastKey = "last";

    /// <summary>Stores one recording's packets, given in order of arrival. Storing them again changes nothing.</summary>
    public async Task AddAsync(RecordingId id, IReadOnlyList<(Packet Packet, DateTimeOffset ArrivedAt)> packets, CancellationToken cancellationToken)
    {
        foreach (IGrouping<int, (Packet Packet, DateTimeOffset ArrivedAt)> window in packets.GroupBy(item => item.Packet.Header.Sequence / WindowPackets))
        {
            await WriteChunkAsync(id, window.Key, window.First().ArrivedAt, window.Select(item => item.Packet), cancellationToken);
        }

        // The marker follows the chunks: a sealer that missed a chunk then finds the marker changed, and leaves it.
        string marker = packets.Any(item => item.Packet.Header.IsLast) ? EndedMarker : ActiveMarker;
        var options = new BlobUploadOptions { Metadata = GatewayBlobs.Metadata((RecordingKey, Uri.EscapeDataString(id.ToString()))) };
        await container.GetBlobClient(Markers + Keys.Folder(id) + marker).UploadAsync(BinaryData.Empty, options, cancellationToken);
    }

    /// <summary>The open streams below a folder of <see cref="Keys"/>, or all of them for an empty one.</summary>
    public async Task<List<OpenStream>> ListOpenAsync(string folder, CancellationToken cancellationToken) =>
        await container.ListAsync(Markers + folder, cancellationToken)
            .Where(blob => blob.Metadata.IsOurs())
            .GroupBy(blob => blob.Metadata[RecordingKey])
            .Select(markers => new OpenStream(
                RecordingId.FromBlobName(Uri.UnescapeDataString(markers.Key)),
                markers.Max(marker => marker.Properties.LastModified.GetValueOrDefault()),
                markers.Any(marker => marker.Name.EndsWith(EndedMarker, StringComparison.Ordinal)),
                [.. markers.Select(marker => (marker.Name, marker.Properties.ETag))]))
            .ToListAsync(cancellationToken);

    /// <summary>By window, and within a window by arrival.</summary>
    public async Task<List<StagedChunk>> ListChunksAsync(RecordingId id, CancellationToken cancellationToken) =>
        await container.ListAsync(Chunks + Keys.Folder(id), cancellationToken)
            .Where(blob => blob.Metadata.IsOurs())
            .Select(Describe)
            .OrderBy(chunk => chunk.Name, StringComparer.Ordinal)
            .ToListAsync(cancellationToken);

    /// <summary>The chunk's packets, back to back.</summary>
    /// <exception cref="RequestFailedException">The chunk is gone, because its recording was sealed or erased meanwhile.</exception>
    public async Task<BinaryData> ReadAsync(StagedChunk chunk, CancellationToken cancellationToken) =>
        (await container.GetBlobClient(chunk.Name).DownloadContentAsync(cancellationToken)).Value.Content;

    /// <summary>Deletes the chunks, and closes the stream unless packets have come since it was listed.</summary>
    public async Task RemoveAsync(OpenStream stream, IEnumerable<StagedChunk> chunks, CancellationToken cancellationToken)
    {
        await container.DeleteBlobsAsync(chunks.Select(chunk => chunk.Name), cancellationToken);
        foreach ((string name, ETag? eTag) in stream.Markers)
        {
            try
            {
                await container.DeleteBlobAsync(name, conditions: GatewayBlobs.Unchanged(eTag), cancellationToken: cancellationToken);
            }
            catch (RequestFailedException problem) when (problem.IsLostRace())
            {
                // The stream stays open for its newer packets.
            }
        }
    }

    public async Task DeleteFolderAsync(string folder, CancellationToken cancellationToken)
    {
        await container.DeleteFolderAsync(Chunks + folder, cancellationToken);
        await container.DeleteFolderAsync(Markers + folder, cancellationToken);
    }

    private static StagedChunk Describe(BlobItem blob)
    {
        string[] parts = blob.Name[(blob.Name.LastIndexOf('/') + 1)..].Split('-');
        return new(
            blob.Name,
            int.Parse(parts[0], CultureInfo.InvariantCulture),
            new(long.Parse(parts[1], CultureInfo.InvariantCulture), TimeSpan.Zero),
            new(Convert.FromHexString(blob.Metadata[HeldKey])),
            (int?)blob.Metadata.Number(LastKey));
    }

    private async Task WriteChunkAsync(RecordingId id, int window, DateTimeOffset arrivedAt, IEnumerable<Packet> packets, CancellationToken cancellationToken)
    {
        var content = new ArrayBufferWriter<byte>();
        byte[] held = new byte[WindowPackets / 8];
        int? last = null;
        foreach (Packet packet in packets)
        {
            content.Write(packet.Bytes.Span);
            int place = packet.Header.Sequence % WindowPackets;
            held[place / 8] |= (byte)(1 << (place % 8));
            last = packet.Header.IsLast ? packet.Header.Sequence : last;
        }

        string name = $"{Chunks}{Keys.Folder(id)}{window:D6}-{arrivedAt.UtcTicks:D19}-{GatewayBlobs.Hash(content.WrittenSpan)}";
        var options = new BlobUploadOptions { Metadata = GatewayBlobs.Metadata((HeldKey, Convert.ToHexString(held)), (LastKey, last)) };
        await container.GetBlobClient(name).UploadAsync(new BinaryData(content.WrittenMemory), options, cancellationToken);
    }
}

using System.Globalization;
using System.Security.Cryptography;
using Azure;
using Azure.Storage.Blobs.Models;
using GaitFunctions.Storage.Formats;

namespace GaitFunctions.Storage.Gateway;

/// <summary>What the gateway's blobs have in common.</summary>
internal static class GatewayBlobs
{
    private const string VersionKey = "gateway_version";

    /// <summary>Lets a write through only if the blob still has this ETag, or is still missing.</summary>
    public static BlobRequestConditions Unchanged(ETag? eTag) => eTag is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = eTag };

    public static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16);

    /// <summary>Metadata with the format's version. Null values are left out.</summary>
    public static Dictionary<string, string> Metadata(params (string Key, object? Value)[] entries) =>
        entries.Append((Key: VersionKey, Value: StoredJson.FormatVersion))
            .Where(entry => entry.Value is not null)
            .ToDictionary(entry => entry.Key, entry => FormattableString.Invariant($"{entry.Value}"), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the gateway wrote this metadata.</summary>
    /// <exception cref="IOException">It did, in another version of the format.</exception>
    public static bool IsOurs(this IDictionary<string, string> metadata)
    {
        if (metadata.Number(VersionKey) is not { } version)
        {
            return false;
        }

        StoredJson.CheckVersion((int)version);
        return true;
    }

    public static long? Number(this IDictionary<string, string> metadata, string key) =>
        metadata.TryGetValue(key, out string? text) && long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : null;
}

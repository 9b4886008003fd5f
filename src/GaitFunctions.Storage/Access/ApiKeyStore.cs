using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Azure.Data.Tables;
using GaitFunctions.Recordings;
using GaitFunctions.Storage.Formats;
using GaitFunctions.Storage.Naming;

namespace GaitFunctions.Storage.Access;

/// <summary>The keys of the HTTP API. Only their hashes are kept; a key holds 256 random bits, so a fast hash is enough.</summary>
internal sealed partial class ApiKeyStore(TableClient table)
{
    public const string TableName = "apikeys";

    private const string Partition = "key";
    private const int IdLength = 12;
    private const int SecretLength = 64;

    /// <summary>Makes a key. <c>Secret</c> is what its holder sends, and cannot be had again.</summary>
    /// <exception cref="InputRejectedException">The name or the cohort cannot be used.</exception>
    public async Task<(ApiKey Key, string Secret)> CreateAsync(string name, KeyRole role, string? cohort, CancellationToken cancellationToken)
    {
        if ((role == KeyRole.Admin) != (cohort is null))
        {
            throw new ArgumentException("An admin key has no cohort, and every other key has one.", nameof(cohort));
        }

        if (name.Length > Ids.MaxLength)
        {
            throw new InputRejectedException($"A key's name may have at most {Ids.MaxLength} characters. Shorten it.");
        }

        var key = new ApiKey(RandomNumberGenerator.GetHexString(IdLength, lowercase: true), name, role, cohort is null ? null : Ids.Cohort(cohort), DateTimeOffset.UtcNow);
        string secret = $"gait_{key.Id}_{RandomNumberGenerator.GetHexString(SecretLength, lowercase: true)}";

        // An upsert, so that a request that is retried after a lost answer still succeeds.
        await table.UpsertEntityAsync(
            new TableEntity(Partition, key.Id) { ["Version"] = StoredJson.FormatVersion, ["Key"] = StoredJson.ToText(key), ["Sha256"] = Hash(secret) },
            TableUpdateMode.Replace,
            cancellationToken);
        return (key, secret);
    }

    /// <summary>Null for a key that is malformed, unknown or revoked. Nothing is cached, so a revocation holds at once on every host.</summary>
    public async Task<ApiKey?> VerifyAsync(string secret, CancellationToken cancellationToken) =>
        WholeKey().Match(secret) is { Success: true } match
        && await FindAsync(match.Groups["id"].Value, cancellationToken) is { } row
        && CryptographicOperations.FixedTimeEquals(Hash(secret), row.GetBinary("Sha256"))
        && ToKey(row) is { RevokedAt: null } key
            ? key
            : null;

    /// <summary>Oldest first, with the revoked ones.</summary>
    public async Task<List<ApiKey>> ListAsync(CancellationToken cancellationToken) =>
        await table.QueryAsync<TableEntity>(cancellationToken: cancellationToken).Select(ToKey).OrderBy(key => key.CreatedAt).ToListAsync(cancellationToken);

    /// <summary>Revokes a key, given its id or the key itself. Null if there is none.</summary>
    public async Task<ApiKey?> RevokeAsync(string idOrSecret, CancellationToken cancellationToken)
    {
        string id = WholeKey().Match(idOrSecret) is { Success: true } match ? match.Groups["id"].Value : idOrSecret;
        if (id.Length != IdLength || !id.All(char.IsAsciiHexDigitLower) || await FindAsync(id, cancellationToken) is not { } row)
        {
            return null;
        }

        ApiKey key = ToKey(row);
        key = key with { RevokedAt = key.RevokedAt ?? DateTimeOffset.UtcNow };
        await table.UpsertEntityAsync(new TableEntity(Partition, id) { ["Key"] = StoredJson.ToText(key) }, TableUpdateMode.Merge, cancellationToken);
        return key;
    }

    /// <summary>Throws unless the keys can be read.</summary>
    public Task ProbeAsync(CancellationToken cancellationToken) => FindAsync(new('0', IdLength), cancellationToken);

    private static byte[] Hash(string secret) => SHA256.HashData(Encoding.ASCII.GetBytes(secret));

    private static ApiKey ToKey(TableEntity row)
    {
        StoredJson.CheckVersion(row.GetInt32("Version"));
        return StoredJson.FromText<ApiKey>(row.GetString("Key"));
    }

    [GeneratedRegex(@"\Agait_(?<id>[0-9a-f]{12})_[0-9a-f]{64}\z")]
    private static partial Regex WholeKey();

    private async Task<TableEntity?> FindAsync(string id, CancellationToken cancellationToken) =>
        await table.GetEntityIfExistsAsync<TableEntity>(Partition, id, cancellationToken: cancellationToken) is { HasValue: true } found ? found.Value : null;
}

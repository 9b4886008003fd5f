namespace GaitFunctions.Storage.Access;

/// <summary>What a key may do. Each role includes those before it.</summary>
internal enum KeyRole
{
    /// <summary>Reads one cohort.</summary>
    Reader,

    /// <summary>Also adds and removes that cohort's data.</summary>
    Vendor,

    /// <summary>Opens every cohort, and decides how they are analysed.</summary>
    Admin,
}

/// <summary>What is known of a key, which never includes the key itself.</summary>
/// <param name="Id">Names the key in lists and logs. It is no secret.</param>
/// <param name="Name">Says who holds it.</param>
/// <param name="Role">What it may do.</param>
/// <param name="Cohort">The one cohort that it opens; null for an admin.</param>
/// <param name="CreatedAt">When it was made.</param>
/// <param name="RevokedAt">Null while it works.</param>
internal sealed record ApiKey(string Id, string Name, KeyRole Role, string? Cohort, DateTimeOffset CreatedAt, DateTimeOffset? RevokedAt = null)
{
    public bool Opens(string cohort) => Role == KeyRole.Admin || Cohort == cohort;
}

using Azure;

namespace GaitFunctions.Storage;

/// <summary>Names the answers of storage that are part of ordinary work.</summary>
internal static class StorageErrors
{
    public static bool IsMissing(this RequestFailedException problem) => problem.Status == 404;

    /// <summary>Someone else created, changed or deleted the thing since it was read.</summary>
    public static bool IsLostRace(this RequestFailedException problem) => problem.Status is 404 or 409 or 412;
}

namespace GaitFunctions.Storage;

/// <summary>Part of a list. <c>Next</c> asks for the rest, and is null at the end.</summary>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

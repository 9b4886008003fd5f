namespace GaitFunctions.Recordings.Delimited;

/// <summary>What a vendor's export says in its title lines, beyond what its columns show.</summary>
/// <param name="Format">The name to report.</param>
internal sealed record TextDialect(string Format)
{
    /// <summary>The names of the leading columns, for an export that has no header.</summary>
    public IReadOnlyList<string> ColumnNames { get; init; } = [];

    public double? RateHz { get; init; }

    /// <summary>The time of the first row, for an export that has no time column.</summary>
    public DateTime? Start { get; init; }

    public TimeSpan? UtcOffset { get; init; }

    public bool? IsDayFirst { get; init; }

    public double? UnitsPerG { get; init; }

    public double? RangeG { get; init; }

    public IdleFill IdleFill { get; init; } = IdleFill.Possible;
}

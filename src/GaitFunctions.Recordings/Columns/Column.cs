namespace GaitFunctions.Recordings.Columns;

/// <summary>One column of a table, as its name and its first rows show it.</summary>
/// <param name="Index">Its place, counted from 0.</param>
/// <param name="Name">As written; empty without a header.</param>
/// <param name="Kind">What its cells hold.</param>
/// <param name="Unit">From a row of units or the like, if the file has one.</param>
internal sealed record Column(int Index, string Name, ColumnKind Kind, string? Unit = null)
{
    public ColumnName Meaning { get; } = ColumnName.Parse(Name, Unit);

    /// <summary>The share of rows on which the value rises, or 0 if it often falls: high for a fine clock.</summary>
    public double RisingShare { get; init; }

    /// <summary>Whether it goes up by one on each row.</summary>
    public bool CountsRows { get; init; }

    public string Label => Name.Length > 0 ? Name : $"column {Index + 1}";
}

internal enum ColumnKind
{
    Empty,
    Text,
    Number,
    Date,
    TimeOfDay,
    DateTime,
}

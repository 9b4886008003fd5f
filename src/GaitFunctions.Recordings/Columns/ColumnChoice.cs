using System.Globalization;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.Columns;

/// <summary>The columns of a table that hold the acceleration and its time.</summary>
/// <param name="Axes">The columns x, y and z.</param>
/// <param name="Time">Null for a table without a clock.</param>
/// <param name="Date">The date, where it stands apart from the time of day.</param>
internal sealed record ColumnChoice(IReadOnlyList<Column> Axes, Column? Time, Column? Date)
{
    private const int ListedColumns = 12;

    /// <summary>Follows <see cref="ReadOptions.Columns"/>, else the names, else the only reading that the values allow.</summary>
    public static ColumnChoice Make(IReadOnlyList<Column> columns, ReadContext context)
    {
        if (columns.Count > RecordingLimits.Columns)
        {
            throw context.Reject($"it has {columns.Count} columns, above the limit of {RecordingLimits.Columns}. A recording has one sample on each row.");
        }

        IReadOnlyList<string>? given = context.Options.Columns;
        Column[] axes = given is null
            ? AxesByName(columns, context) ?? AxesByElimination(columns, context)
            : [.. given.TakeLast(3).Select(name => Find(name, columns, context))];
        Column? time = given switch
        {
            [var name, _, _, _] => name.Equals("none", StringComparison.OrdinalIgnoreCase) ? null : Find(name, columns, context),
            _ => FindTime(columns.Except(axes), context),
        };
        if (given is { Count: not (3 or 4) } || axes.Append(time).Distinct().Count() < 4)
        {
            throw context.Reject($"--columns must name three different columns, x,y,z, or four, time,x,y,z.");
        }

        return new ColumnChoice(
            axes,
            time,
            time is { Kind: ColumnKind.TimeOfDay } ? columns.LastOrDefault(column => column.Kind == ColumnKind.Date && column.Index < time.Index + 2) : null);
    }

    public static double RateWithoutClock(ReadContext context) =>
        context.Options.RateHz
            ?? throw context.Reject($"it has no time column. Give its sampling rate with --rate, or name the time with --columns time,x,y,z.");

    public void Describe(FileFacts facts)
    {
        facts.Columns = [.. new[] { Date, Time }.OfType<Column>().Concat(Axes).Select(column => column.Label)];
        facts.LabelledUnitsPerG ??= AccelerationUnits.FromLabel(Axes[0].Meaning.Unit);
    }

    private static Column Find(string name, IReadOnlyList<Column> columns, ReadContext context) =>
        columns.FirstOrDefault(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? (int.TryParse(name, CultureInfo.InvariantCulture, out int number) ? columns.ElementAtOrDefault(number - 1) : null)
        ?? throw context.Reject($"it has no column '{ReadContext.Excerpt(name)}'. Choose --columns from {List(columns)}.");

    private static Column[]? AxesByName(IReadOnlyList<Column> columns, ReadContext context)
    {
        List<Column[]> sensors = [.. columns
            .Where(column => column.Meaning is { Axis: not null, AccelerationRank: > 0 })
            .GroupBy(column => $"{string.Join(' ', column.Meaning.Words)} {column.Meaning.AccelerationRank} {column.Meaning.Axis / 3}")
            .Select(sensor => sensor.OrderBy(column => column.Meaning.Axis).ToArray())
            .Where(sensor => sensor.DistinctBy(column => column.Meaning.Axis).Count() == 3)];
        int bestRank = sensors.Count == 0 ? 0 : sensors.Max(sensor => sensor[0].Meaning.AccelerationRank);
        Column[] best = [.. sensors.Where(sensor => sensor[0].Meaning.AccelerationRank == bestRank).SelectMany(sensor => sensor)];
        return best.Length switch
        {
            0 => null,
            3 => best,
            _ => throw context.Reject($"more than three columns could be the acceleration: {List(best)}. Name those of the lower back with --columns x,y,z."),
        };
    }

    private static Column[] AxesByElimination(IReadOnlyList<Column> columns, ReadContext context)
    {
        Column? time = FindTime(columns, context);
        Column[] left = [.. columns.Where(column => column is { Kind: ColumnKind.Number, CountsRows: false } && column != time)];

        // If some names give an axis but not all three do, an axis is missing and the third column is something else.
        return left.Length == 3 && left.All(column => column.Meaning is { Axis: null, AccelerationRank: > 0 })
            ? left
            : throw context.Reject(
                $"cannot tell three columns of raw acceleration among {List(columns)}. If they are there, name or number them with --columns x,y,z or time,x,y,z.");
    }

    private static Column? FindTime(IEnumerable<Column> columns, ReadContext context) => columns
        .Where(column => column switch
        {
            { Kind: ColumnKind.DateTime or ColumnKind.TimeOfDay } => true,

            // T may be a temperature and epoch a label, so a stated rate goes before a number that does not advance.
            { Kind: ColumnKind.Number, Meaning.IsTime: true } => column.RisingShare > 0 || context.Options.RateHz is null,
            { Kind: ColumnKind.Text, Meaning.IsTime: true } => true,
            { Kind: ColumnKind.Number, Name: "", Index: 0, CountsRows: false } => column.RisingShare > 0,
            _ => column is { Kind: ColumnKind.Number, RisingShare: > 0.9, CountsRows: false },
        })
        .OrderBy(column => column.Kind == ColumnKind.Text)
        .ThenBy(column => column is { Kind: ColumnKind.Number, Meaning.IsTime: false })
        .ThenBy(column => column.CountsRows)
        .ThenByDescending(column => Math.Round(column.RisingShare, 1))
        .ThenByDescending(column => column.Kind)
        .FirstOrDefault();

    /// <summary>The first few names, for a message.</summary>
    public static string List(IReadOnlyList<Column> columns) =>
        string.Join(
            ", ",
            columns.Take(ListedColumns).Select(
                column => ReadContext.Excerpt(column.Label) + (column.Unit is { Length: > 0 } unit ? $" ({ReadContext.Excerpt(unit)})" : "")))
        + (columns.Count > ListedColumns ? ", ..." : "");
}

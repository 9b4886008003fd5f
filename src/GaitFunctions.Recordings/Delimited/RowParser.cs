using GaitFunctions.Recordings.Columns;
using GaitFunctions.Recordings.Input;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>
/// Reads the time and acceleration of a line. Nearly every line is plain and is read in one pass; any other is left
/// to a thorough reading, which gives the same values.
/// </summary>
internal sealed class RowParser
{
    private const int TimeSlot = 3;
    private const int Unused = -1;
    private const int WrittenTime = -2;

    /// <summary>Occurs in no text, so a column of integers takes the thorough path at any mark.</summary>
    private const byte NoMark = 0xFF;

    private readonly byte delimiter;
    private readonly ColumnChoice columns;
    private readonly TextTime? time;
    private readonly NumericClock? numericTime;
    private readonly int width;
    private readonly bool areAxesGrouped;
    private readonly CellSplitter splitter;
    private readonly (int Slot, byte DecimalMark)[] plan;
    private readonly double[] values = [double.NaN, double.NaN, double.NaN, double.NaN];

    public RowParser(TextHead head, int width, ColumnChoice columns, TextTime? time)
    {
        (delimiter, this.width, this.columns, this.time, numericTime) = (head.Delimiter, width, columns, time, time?.Numeric);
        splitter = new CellSplitter(head.Delimiter);
        areAxesGrouped = TextColumns.AreGrouped(head, columns.Axes);
        Column?[] slots = [.. columns.Axes, columns.Time];
        plan = [.. Enumerable.Range(0, slots.Max(column => column?.Index ?? 0) + 1).Select(index =>
        {
            int slot = Array.FindIndex(slots, column => column?.Index == index);
            bool isGrouped = slot == TimeSlot ? time is { IsGrouped: true } : areAxesGrouped;
            return (slot == TimeSlot && numericTime is null ? WrittenTime : slot, isGrouped ? NoMark : LikelyMark(head, index));
        })];
    }

    public double X => values[0];

    public double Y => values[1];

    public double Z => values[2];

    /// <summary>NaN for a row without one.</summary>
    public double TimeS => values[TimeSlot];

    /// <summary>What the last thorough reading found wrong, to follow the words "line 7".</summary>
    public string Fault { get; private set; } = "";

    /// <summary>Reads the line that the text starts with. Returns its length with its line end, or 0 if it is not plain or not all there.</summary>
    public int ReadPlain(ReadOnlySpan<byte> text)
    {
        (double[] values, byte delimiter) = (this.values, this.delimiter);
        int end = -1;
        foreach ((int slot, byte decimalMark) in plan)
        {
            if (end >= 0 && text[end] != delimiter)
            {
                return 0;
            }

            end = slot >= 0 ? PlainNumber.Read(text, end + 1, decimalMark, out values[slot]) : ReadOtherCell(text, end + 1, slot);
            if ((uint)end >= (uint)text.Length)
            {
                return 0;
            }
        }

        values[TimeSlot] = numericTime is { } clock ? clock.SecondsAt(values[TimeSlot]) : values[TimeSlot];
        return text[end] == '\n' ? end + 1 : PlainLineLength(text, end);
    }

    public RowKind Read(ReadOnlySpan<byte> line)
    {
        splitter.Split(line);
        int filled = splitter.FilledCount(line);
        return splitter.EndsInQuotes ? RowKind.Unfinished
            : filled == 0 ? RowKind.Blank
            : (Fault = FindFault(line, filled)).Length == 0 ? RowKind.Sample
            : RowKind.Faulty;
    }

    private static byte LikelyMark(TextHead head, int index) =>
        head.Delimiter != ',' && !head.Samples.Any(row => row[index].Bytes.Contains((byte)'.'))
            && (head.Delimiter == ';' || head.Samples.Any(row => row[index].Bytes.Contains((byte)',')))
            ? (byte)','
            : (byte)'.';

    /// <summary>Passes over a cell that is not used, or reads a written time. Returns the index after it, or -1.</summary>
    private int ReadOtherCell(ReadOnlySpan<byte> text, int start, int slot)
    {
        int length = text[start..].IndexOfAny(delimiter, (byte)'\r', (byte)'\n');
        if (length < 0 || text[start] is (byte)'"' or (byte)' ' or (byte)'#' or (byte)'%' or (byte)'/')
        {
            return -1;
        }

        bool isRead = slot == Unused
            || (length > 0 && columns.Date is null && time is not null && time.TryRead(text.Slice(start, length), default, out values[TimeSlot]));
        return isRead ? start + length : -1;
    }

    /// <summary>What follows the last cell that is used must be the line end, or no more cells than the other rows have.</summary>
    private int PlainLineLength(ReadOnlySpan<byte> text, int end)
    {
        int lineEnd = end + text[end..].IndexOfAny((byte)'\r', (byte)'\n', (byte)'"');
        if (lineEnd < end || text[lineEnd] == '"' || lineEnd > RecordingLimits.LineBytes || text.Length - lineEnd < LineReader.LongestLineEnd)
        {
            return 0;
        }

        ReadOnlySpan<byte> rest = text[end..lineEnd].TrimEnd(delimiter);
        bool isPlain = rest.IsEmpty || (rest[0] == delimiter && plan.Length + rest.Count(delimiter) <= width);
        return isPlain ? lineEnd + LineReader.LineEndLength(text[lineEnd..]) : 0;
    }

    private string FindFault(ReadOnlySpan<byte> line, int filled)
    {
        if (splitter.Count < plan.Length)
        {
            return $"has {splitter.Count} of the {plan.Length} cells that a sample needs";
        }

        // Extra cells are harmless if they are remarks, but extra numbers mean that the columns have slipped.
        if (filled > width && delimiter != ' ' && NumberCell.TryRead(splitter.Cell(line, filled - 1), isGrouped: false, out _))
        {
            return $"has {filled} cells where {width} are expected; two lines may have run together, or decimal commas lack quotes";
        }

        for (int axis = 0; axis < 3; axis++)
        {
            ReadOnlySpan<byte> cell = splitter.Cell(line, columns.Axes[axis].Index);
            if (!NumberCell.TryRead(cell, areAxesGrouped, out values[axis]))
            {
                return Describe(cell, columns.Axes[axis], "a number");
            }
        }

        return columns.Time is { } column && time is not null
            && !time.TryRead(splitter.Cell(line, column.Index), splitter.Cell(line, columns.Date?.Index ?? int.MaxValue), out values[TimeSlot])
            ? Describe(splitter.Cell(line, column.Index), column, numericTime is null ? "a time in a known form, or in the --date-order given" : "a number")
            : "";
    }

    private static string Describe(ReadOnlySpan<byte> cell, Column column, string expected) =>
        $"has '{ReadContext.Excerpt(TextContent.Decode(cell))}' in {ReadContext.Excerpt(column.Label)}, which is not {expected}";
}

internal enum RowKind
{
    Sample,
    Blank,

    /// <summary>A quoted cell goes on in the next line.</summary>
    Unfinished,
    Faulty,
}

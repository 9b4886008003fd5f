using GaitFunctions.Recordings.Columns;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>
/// Reads the time and acceleration of a line. Nearly every line is plain and is read in one pass; any other is left
/// to a thorough reading, which gives the same values.
/// </summary>
internal sealed class RowParser
{
    private const int TimeSlot = 3;
    private const int Unused = -1;

    /// <summary>Occurs in no text, so a column of integers takes the thorough path at any mark.</summary>
    private const byte NoMark = 0xFF;

    private readonly byte _delimiter;
    private readonly ColumnChoice _columns;
    private readonly TextTime? _time;
    private readonly NumericClock? _numericTime;
    private readonly int _width;
    private readonly bool _areAxesGrouped;
    private readonly CellSplitter _splitter;
    private readonly (int Slot, byte DecimalMark)[] _plan;
    private readonly double[] _values = [double.NaN, double.NaN, double.NaN, double.NaN];

    public RowParser(TextHead head, int width, ColumnChoice columns, TextTime? time)
    {
        (_delimiter, _width, _columns, _time, _numericTime) = (head.Delimiter, width, columns, time, time?.Numeric);
        _splitter = new CellSplitter(head.Delimiter);
        _areAxesGrouped = TextColumns.AreGrouped(head, columns.Axes);
        Column?[] slots = [.. columns.Axes, columns.Time];
        _plan = [.. Enumerable.Range(0, slots.Max(column => column?.Index ?? 0) + 1).Select(index =>
        {
            int slot = Array.FindIndex(slots, column => column?.Index == index);
            bool isGrouped = slot == TimeSlot ? time is { IsGrouped: true } : _areAxesGrouped;
            return (slot, isGrouped ? NoMark : LikelyMark(head, index));
        })];
    }

    public double X => _values[0];

    public double Y => _values[1];

    public double Z => _values[2];

    /// <summary>NaN for a row without one.</summary>
    public double TimeS => _values[TimeSlot];

    /// <summary>What the last thorough reading found wrong, to follow the words "line 7".</summary>
    public string Fault { get; private set; } = "";

    public bool TryReadPlain(ReadOnlySpan<byte> line)
    {
        int at = 0;
        foreach ((int slot, byte decimalMark) in _plan)
        {
            at = slot switch
            {
                Unused => EndOfPlainCell(line, at),
                TimeSlot => ReadPlainTime(line, at, decimalMark),
                _ => NumberCell.ReadPlain(line, at, decimalMark, out _values[slot]),
            };
            if (at < 0 || (at < line.Length && line[at] != _delimiter))
            {
                return false;
            }

            at++;
        }

        return at > line.Length || IsPlainRest(line[at..]);
    }

    public RowKind Read(ReadOnlySpan<byte> line)
    {
        _splitter.Split(line);
        int filled = _splitter.FilledCount(line);
        return _splitter.EndsInQuotes ? RowKind.Unfinished
            : filled == 0 ? RowKind.Blank
            : (Fault = FindFault(line, filled)).Length == 0 ? RowKind.Sample
            : RowKind.Faulty;
    }

    private static byte LikelyMark(TextHead head, int index) =>
        head.Delimiter != ',' && !head.Samples.Any(row => row[index].Bytes.Contains((byte)'.')) && (head.Delimiter == ';' || head.Samples.Any(row => row[index].Bytes.Contains((byte)',')))
            ? (byte)','
            : (byte)'.';

    private int ReadPlainTime(ReadOnlySpan<byte> line, int at, byte decimalMark)
    {
        if (_numericTime is { } clock)
        {
            int end = NumberCell.ReadPlain(line, at, decimalMark, out double value);
            _values[TimeSlot] = clock.SecondsAt(value);
            return end;
        }

        int cellEnd = _columns.Date is null ? EndOfPlainCell(line, at) : -1;
        return cellEnd >= 0 && _time is not null && _time.TryRead(line[at..cellEnd], default, out _values[TimeSlot]) ? cellEnd : -1;
    }

    private int EndOfPlainCell(ReadOnlySpan<byte> line, int at)
    {
        if (at >= line.Length || line[at] is (byte)'"' or (byte)' ' or (byte)'#' or (byte)'%' or (byte)'/')
        {
            return -1;
        }

        return line[at..].IndexOf(_delimiter) is >= 0 and var length ? at + length : line.Length;
    }

    private bool IsPlainRest(ReadOnlySpan<byte> rest)
    {
        rest = rest.TrimEnd(_delimiter);
        return rest.IsEmpty || (_plan.Length + rest.Count(_delimiter) < _width && !rest.Contains((byte)'"'));
    }

    private string FindFault(ReadOnlySpan<byte> line, int filled)
    {
        if (_splitter.Count < _plan.Length)
        {
            return $"has {_splitter.Count} of the {_plan.Length} cells that a sample needs";
        }

        // Extra cells are harmless if they are remarks, but extra numbers mean that the columns have slipped.
        if (filled > _width && _delimiter != ' ' && NumberCell.TryRead(_splitter.Cell(line, filled - 1), isGrouped: false, out _))
        {
            return $"has {filled} cells where {_width} are expected; two lines may have run together, or decimal commas lack quotes";
        }

        for (int axis = 0; axis < 3; axis++)
        {
            ReadOnlySpan<byte> cell = _splitter.Cell(line, _columns.Axes[axis].Index);
            if (!NumberCell.TryRead(cell, _areAxesGrouped, out _values[axis]))
            {
                return Describe(cell, _columns.Axes[axis], "a number");
            }
        }

        return _columns.Time is { } column && _time is not null
            && !_time.TryRead(_splitter.Cell(line, column.Index), _splitter.Cell(line, _columns.Date?.Index ?? int.MaxValue), out _values[TimeSlot])
            ? Describe(_splitter.Cell(line, column.Index), column, "a time in a known form and --date-order")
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

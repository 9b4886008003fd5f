using GaitFunctions.Recordings.Columns;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>Reads the time of a row as seconds, from numbers or from written dates and times.</summary>
internal sealed class TextTime
{
    private readonly CalendarClock calendar;
    private readonly MinuteCache minute = new();

    public TextTime(TextHead head, Column column, bool? isDayFirst, FileFacts facts, ReadContext context)
    {
        calendar = new CalendarClock(facts, context.Options.DayFirst ?? isDayFirst);
        if (column.Kind == ColumnKind.Number)
        {
            bool isGrouped = IsGrouped = TextColumns.AreGrouped(head, [column]);
            IEnumerable<double> values = head.Samples.Select(
                row => NumberCell.TryRead(row[column.Index].Bytes, isGrouped, out double value) ? value : double.NaN);
            Numeric = NumericClock.Choose(column, values, facts, context);
        }
    }

    /// <summary>Null where the column holds dates and times.</summary>
    public NumericClock? Numeric { get; }

    public bool IsGrouped { get; }

    /// <param name="cell">The time. A blank gives NaN: some loggers stamp only the first sample of a packet.</param>
    /// <param name="dateCell">The date if it has a column of its own, else empty.</param>
    /// <param name="timeS">The result.</param>
    public bool TryRead(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> dateCell, out double timeS)
    {
        if (Numeric is { } clock)
        {
            bool isNumber = NumberCell.TryRead(cell, IsGrouped, out double value);
            timeS = clock.SecondsAt(value);
            return isNumber;
        }

        if (dateCell.IsEmpty && minute.TryRead(cell, out timeS))
        {
            return true;
        }

        bool isTime = TryReadWritten(cell, dateCell, out timeS);
        timeS = isTime ? minute.Remember(cell, timeS) : timeS;
        return isTime;
    }

    public void WarnOfGuess(ReadContext context) => calendar.WarnOfGuess(context);

    private bool TryReadWritten(ReadOnlySpan<byte> cell, ReadOnlySpan<byte> dateCell, out double timeS)
    {
        timeS = double.NaN;
        if (!DateTimeCell.TryRead(cell, out DateTimeCell time))
        {
            return cell.SequenceEqual("NaT"u8) || (NumberCell.TryRead(cell, isGrouped: false, out double number) && double.IsNaN(number));
        }

        if (!dateCell.IsEmpty)
        {
            if (!DateTimeCell.TryRead(dateCell, out DateTimeCell date))
            {
                return false;
            }

            time = time with { Date = date.Date };
        }

        // Data frames and spreadsheets write midnight as the date alone.
        return calendar.TryRead(time.Kind == ColumnKind.Date ? time with { SecondOfDay = 0 } : time, out timeS);
    }
}

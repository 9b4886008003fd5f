namespace GaitFunctions.Recordings.Delimited;

/// <summary>
/// Turns written dates and times into seconds from the first midnight. Whether 01/02/2024 is in January or February
/// is left open until the file shows it, by a day above 12 or by what the next date is.
/// </summary>
internal sealed class CalendarClock(FileFacts facts, bool? isDayFirst)
{
    private WrittenDate? firstDate;
    private WrittenDate? currentDate;
    private bool guessesDayFirst = true;
    private int? firstOffsetS;
    private double dayStartS;
    private double lastSecondOfDay = double.NaN;

    /// <summary>False if the cell holds no time of day or an impossible date.</summary>
    public bool TryRead(in DateTimeCell cell, out double timeS)
    {
        timeS = double.NaN;
        if (double.IsNaN(cell.SecondOfDay) || (cell.Date is { } date && date != currentDate && !TryEnter(date, cell)))
        {
            return false;
        }

        if (cell.Date is null)
        {
            double cycleS = cell.LacksHours ? TimeSpan.SecondsPerHour : TimeSpan.SecondsPerDay;
            dayStartS += cell.SecondOfDay < lastSecondOfDay - (cycleS / 2) ? cycleS : 0;
            lastSecondOfDay = cell.SecondOfDay;
        }

        firstOffsetS ??= cell.OffsetS;
        timeS = dayStartS + cell.SecondOfDay - (cell.OffsetS - firstOffsetS ?? 0);
        return true;
    }

    public void WarnOfGuess(ReadContext context)
    {
        if (isDayFirst is null && firstDate is { } first && first.In(true) != first.In(false))
        {
            context.Warn(
                $"The date could be {first.In(true):d MMMM} or {first.In(false):d MMMM} and was taken as {first.In(guessesDayFirst):d MMMM}. Only the start depends on it; --date-order dmy or mdy settles it.");
        }
    }

    private bool TryEnter(WrittenDate date, in DateTimeCell cell)
    {
        WrittenDate first = firstDate ?? date;
        guessesDayFirst = firstDate is null ? !cell.IsTwelveHour : guessesDayFirst;
        bool? order = isDayFirst ?? OrderShownBy(first, date);
        if (first.In(order ?? guessesDayFirst) is not { } origin || date.In(order ?? guessesDayFirst) is not { } day)
        {
            return false;
        }

        if (firstDate is null && cell.OffsetS is { } offsetS)
        {
            facts.UtcOffset = TimeSpan.FromSeconds(offsetS);
        }

        (isDayFirst, firstDate, currentDate) = (order, first, date);
        facts.ClockOrigin = origin;
        dayStartS = (day - origin).TotalSeconds;
        return true;
    }

    private static bool? OrderShownBy(WrittenDate first, WrittenDate later) => (later.In(true) - first.In(true), later.In(false) - first.In(false)) switch
    {
        (null, null) => null,
        (null, _) => false,
        (_, null) => true,
        ({ } dayFirst, { } monthFirst) => dayFirst.Duration() == monthFirst.Duration() ? null : dayFirst.Duration() < monthFirst.Duration(),
    };
}

using GaitFunctions.Recordings.Timing;

namespace GaitFunctions.Recordings.Columns;

/// <summary>Turns a column of plain numbers into seconds from its first value.</summary>
internal readonly record struct NumericClock(double First, double SecondsPerUnit)
{
    /// <summary>The years 1990 to 2100 in Unix time.</summary>
    private const double EarliestUnixS = 6.3e8;
    private const double LatestUnixS = 4.1e9;

    private static readonly double[] UsualUnitsS = [1, 1e-3, 1e-6, 1e-9];
    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);

    public double SecondsAt(double value) => (value - First) * SecondsPerUnit;

    /// <summary>Works out the unit from the column's name and its first values, and the date if they hold one.</summary>
    public static NumericClock Choose(Column column, IEnumerable<double> firstValues, FileFacts facts, ReadContext context)
    {
        (int Row, double Value)[] values = [.. firstValues.Index().Where(cell => double.IsFinite(cell.Item))];
        (double first, double step) = (values.FirstOrDefault().Value, Math.Abs(MeanStep(values)));
        if (first is > 20_000 and < 80_000 && step is > 0 and < 1e-5)
        {
            facts.ClockOrigin = SpreadsheetEpoch.AddMilliseconds(Math.Round(first * TimeSpan.MillisecondsPerDay));
            return new NumericClock(first, TimeSpan.SecondsPerDay);
        }

        double unitS = LabelledUnitS(column) ?? UnixUnitS(first, step) ?? UnitForRateS(step, context.Options.RateHz) ?? LikelyUnitS(column, step, context);
        if (first * unitS is > EarliestUnixS and < LatestUnixS)
        {
            (facts.ClockOrigin, facts.UtcOffset) = (TimeZones.Add(DateTime.UnixEpoch, first * unitS), TimeSpan.Zero);
        }

        return new NumericClock(first, unitS);
    }

    /// <summary>The median over long spans, which neither a gap nor repeated stamps can upset.</summary>
    private static double MeanStep((int Row, double Value)[] values)
    {
        int span = Math.Max(1, values.Length / 8);
        double[] steps = [.. values.Skip(span).Select((later, index) => (later.Value - values[index].Value) / (later.Row - values[index].Row))];
        Array.Sort(steps);
        return steps.Length == 0 ? 0 : steps[steps.Length / 2];
    }

    private static double? LabelledUnitS(Column column) => (column.Meaning.Unit ?? (column.Meaning.Words is [.., var last] ? last : "")).ToLowerInvariant() switch
    {
        "min" or "minutes" => 60,
        "s" or "sec" or "secs" or "seconds" => 1,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "micros" or "microseconds" => 1e-6,
        "ns" or "nanos" or "nanoseconds" => 1e-9,
        _ => null,
    };

    /// <summary>The step must fit too: nanoseconds since a phone started are as large as Unix milliseconds.</summary>
    private static double? UnixUnitS(double first, double step) =>
        Array.Find(UsualUnitsS, unitS => first * unitS is > EarliestUnixS and < LatestUnixS && step * unitS <= TimeSpan.SecondsPerHour) is > 0 and var found
            ? found
            : null;

    private static double? UnitForRateS(double step, double? rateHz)
    {
        if (rateHz is not { } givenHz || step == 0)
        {
            return null;
        }

        double unitS = 1 / (givenHz * step);
        double powerOfTen = Math.Pow(10, Math.Round(Math.Log10(unitS)));
        return Math.Abs(step - 1) < 0.05 && Math.Abs((unitS / powerOfTen) - 1) > 1e-9 ? 1 / givenHz
            : Math.Abs((unitS / powerOfTen) - 1) < 0.1 && powerOfTen <= 1 ? powerOfTen
            : null;
    }

    private static double LikelyUnitS(Column column, double step, ReadContext context)
    {
        if (step == 1)
        {
            throw context.Reject(
                $"its time, {ReadContext.Excerpt(column.Label)}, goes up by one on each row. If that counts samples, give --rate; if seconds, the file holds summaries, not raw acceleration.");
        }

        double unitS = Array.Find(UsualUnitsS, unitS => step * unitS is > 0.0011 and <= 0.052) is > 0 and var found ? found : 1;
        if (unitS != 1)
        {
            context.Warn($"The time has no unit and was taken to give {1 / (step * unitS):0.#} Hz. Give --rate to confirm or correct that.");
        }

        return unitS;
    }
}

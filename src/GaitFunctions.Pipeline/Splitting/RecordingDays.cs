using GaitFunctions.Analysis.Signals;
using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Timing;

namespace GaitFunctions.Pipeline.Splitting;

/// <summary>Divides a recording at the wearer's midnights, and totals each day.</summary>
internal static class RecordingDays
{
    private const double DayS = 24 * 3600;

    public static List<DaySummary> Summarise(
        RecordingSummary source,
        string? timeZone,
        TimeTally recorded,
        IReadOnlyList<TimeInterval> nonWear,
        IEnumerable<TimeInterval> walking)
    {
        var walked = new TimeTally(resolutionS: 0);
        foreach (TimeInterval bout in walking)
        {
            walked.Add(bout);
        }

        List<DaySummary> days = [];
        foreach ((DateOnly? date, TimeInterval day) in Divide(source, timeZone))
        {
            double recordedS = recorded.Within(day);
            double offBodyS = nonWear.Where(period => period.StartS < day.EndS && period.EndS > day.StartS)
                .Sum(period => recorded.Within(new(Math.Max(period.StartS, day.StartS), Math.Min(period.EndS, day.EndS))));
            days.Add(
                new(
                    days.Count + 1,
                    date,
                    Rounded(day.StartS),
                    Rounded(day.EndS),
                    Rounded(recordedS),
                    Rounded(Math.Max(0, recordedS - offBodyS)),
                    Rounded(walked.Within(day))));
        }

        return days;
    }

    private static double Rounded(double seconds) => Math.Round(seconds, 2);

    private static IEnumerable<(DateOnly? Date, TimeInterval Time)> Divide(RecordingSummary source, string? timeZone)
    {
        Calendar? calendar = Calendar.Of(source, timeZone);
        double startS = 0;
        for (int day = 0; Rounded(startS) < Rounded(source.DurationS); day++)
        {
            double endS = Math.Min(source.DurationS, calendar?.SecondsToStartOf(day + 1) ?? ((day + 1) * DayS));
            yield return (calendar?.FirstDate.AddDays(day), new(startS, endS));
            startS = endS;
        }
    }

    /// <summary>The wearer's zone if given, whose days may last 23 or 25 hours, and otherwise the recording's own clock.</summary>
    private sealed record Calendar(DateTime StartUtc, TimeZoneInfo Zone)
    {
        public DateOnly FirstDate => DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(StartUtc, Zone));

        public static Calendar? Of(RecordingSummary source, string? timeZone)
        {
            if (source.Start is not { } start)
            {
                return null;
            }

            DateTime clock = DateTime.SpecifyKind(start, DateTimeKind.Unspecified);
            if (timeZone is null || TimeZones.Find(timeZone) is not { } zone)
            {
                return new(clock, TimeZoneInfo.Utc);
            }

            return new(clock - (source.UtcOffset ?? zone.GetUtcOffset(clock)), zone);
        }

        public double SecondsToStartOf(int day)
        {
            DateTime midnight = FirstDate.AddDays(day).ToDateTime(TimeOnly.MinValue);
            return (midnight - Zone.GetUtcOffset(midnight) - StartUtc).TotalSeconds;
        }
    }
}

using GaitFunctions.Analysis.Lab;
using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Sheets;

namespace GaitFunctions.Lab.Trials;

/// <summary>Reads a user's own strides: heel strikes with an optional side, or a start and an end for each.</summary>
internal static class StrideSheet
{
    private const double ShortestStrideS = 0.3;

    public static string[] TimeColumns { get; } = ["time_s", "heel_strike_s", "start_s", "time", "heel_strike", "start"];

    /// <summary>The strides of the side with more of them, in seconds from the trial's first sample, without those that touch a gap.</summary>
    /// <exception cref="InputRejectedException">The times cannot be those of this trial's strides.</exception>
    public static GaitCycle[] Parse(Sheet sheet, TrialSignals trial)
    {
        int start = sheet.Columns.Count == 1 ? 0 : sheet.RequireColumn(TimeColumns);
        int? end = sheet.FindColumn("end_s", "end");
        int? side = sheet.FindColumn("side", "foot", "leg");
        SheetRow[] rows = [.. sheet.Rows
            .GroupBy(row => side is { } column ? Sensor.ParseSide(row[column]) ?? throw sheet.Reject(row, column, "is not a side. Write left or right") : "")
            .OrderByDescending(ofSide => ofSide.Count()).ThenBy(ofSide => ofSide.Key, StringComparer.Ordinal).First()];

        double Time(SheetRow row, int column) => sheet.Number(row, column) ?? throw sheet.Reject(row, column, "is not a time in seconds. Fill it in or remove the row");
        double originS = rows.All(row => Time(row, start) < trial.StartS) ? 0 : trial.StartS;
        double Within(SheetRow row, int column) => Time(row, column) - originS is var timeS && timeS > -1e-6 && timeS <= trial.DurationS
            ? Math.Max(timeS, 0)
            : throw sheet.Reject(row, column, $"lies outside the trial, which runs from {originS:F2} to {originS + trial.DurationS:F2} s. Give seconds, not sample numbers");

        GaitCycle[] strides = end is { } endColumn
            ? [.. rows.Select(row => new GaitCycle(Within(row, start), Within(row, endColumn))).OrderBy(stride => stride.StartS)]
            : GaitEvents.Regular(GaitEvents.Between([.. rows.Select(row => Within(row, start)).Order()]));
        if (strides.Any(stride => stride.DurationS < ShortestStrideS) || strides.Zip(strides.Skip(1)).Any(pair => pair.Second.StartS < pair.First.EndS - (1 / trial.RateHz)))
        {
            throw new InputRejectedException($"{sheet.Name}: some strides overlap or last under {ShortestStrideS} s. List the strides of one leg, or add a side column.");
        }

        return [.. strides.Where(stride => !trial.HasGapWithin(stride.StartS, stride.EndS))];
    }
}

using GaitFunctions.Analysis.Signals;
using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Sheets;

namespace GaitFunctions.Pipeline.Settings;

/// <summary>A user's own walking bouts: <c>start_s</c> and <c>end_s</c>, and <c>file</c> or <c>participant</c> where there are several recordings.</summary>
internal sealed class BoutSheet
{
    private readonly List<(string? File, string? Participant, TimeInterval Bout)> bouts = [];

    public BoutSheet(Sheet sheet)
    {
        int start = sheet.RequireColumn("start_s", "start", "start_sec", "start_time_s");
        int end = sheet.RequireColumn("end_s", "end", "end_sec", "end_time_s", "stop_s", "stop");
        int? file = sheet.FindColumn("file", "file_name", "recording");
        int? participant = sheet.FindColumn("participant");
        NamesRecordings = file is not null || participant is not null;
        foreach (SheetRow row in sheet.Rows)
        {
            double startS = sheet.Number(row, start) is { } first and >= 0 ? first : throw sheet.Reject(row, start, "must be seconds from the recording's first sample");
            double endS = sheet.Number(row, end) is { } last && last > startS ? last : throw sheet.Reject(row, end, "must be later than the start");
            bouts.Add((file is { } f ? row[f] : null, participant is { } p ? row[p] : null, new TimeInterval(startS, endS)));
        }
    }

    public static string[] ExpectedColumns => ["start_s", "end_s", "start", "end"];

    /// <summary>False if the bouts can only be meant for a single recording.</summary>
    public bool NamesRecordings { get; }

    /// <summary>The bouts of one recording, in time order.</summary>
    /// <exception cref="InputRejectedException">Two of them overlap, so that walking would count twice.</exception>
    public TimeInterval[] For(string fileName, string participant)
    {
        TimeInterval[] own = [.. bouts
            .Where(row => (row.File is null || row.File == fileName || row.File == fileName.Split('.')[0]) && (row.Participant ?? participant) == participant)
            .Select(row => row.Bout).OrderBy(bout => bout.StartS)];
        for (int i = 1; i < own.Length; i++)
        {
            if (own[i].StartS < own[i - 1].EndS)
            {
                throw new InputRejectedException(FormattableString.Invariant(
                    $"The bouts of {fileName} that start at {own[i - 1].StartS} s and {own[i].StartS} s overlap. Merge them, or add a column 'file' if they belong to different recordings."));
            }
        }

        return own;
    }
}

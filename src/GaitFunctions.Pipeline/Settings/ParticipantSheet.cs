using System.Globalization;
using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Sheets;

namespace GaitFunctions.Pipeline.Settings;

/// <summary>Takes each participant's own settings from a sheet. Other columns, clinical ones included, are not kept.</summary>
internal static class ParticipantSheet
{
    /// <summary>Names that the key column may have.</summary>
    public static string[] ParticipantColumn => ["participant", "participant_id", "subject", "subject_id", "id"];

    /// <summary>Values for <see cref="RunSettings.With"/>, by participant.</summary>
    /// <exception cref="InputRejectedException">An id is missing or repeated, or a value is not valid.</exception>
    public static Dictionary<string, Dictionary<string, string>> Parse(Sheet sheet)
    {
        int idColumn = sheet.RequireColumn(ParticipantColumn);
        (string Setting, int? Column)[] columns =
        [
            ("leg_length", sheet.FindColumn("leg_length", "leg_length_m", "leg_length_cm", "leg_length_mm")),
            ("height", sheet.FindColumn("height", "height_m", "height_cm", "height_mm", "body_height")),
            ("time_zone", sheet.FindColumn("time_zone")),
        ];
        if (columns.All(known => known.Column is null))
        {
            throw new InputRejectedException($"{sheet.Name}: there is no column leg_length_m, height_m (or _cm) or time_zone. Add one of them.");
        }

        var participants = new Dictionary<string, Dictionary<string, string>>();
        foreach (SheetRow row in sheet.Rows)
        {
            Dictionary<string, string> values = [];
            if (row[idColumn].Length == 0 || !participants.TryAdd(row[idColumn], values))
            {
                throw sheet.Reject(row, idColumn, "is empty or stands twice. Give each participant one row");
            }

            foreach ((string setting, int? found) in columns)
            {
                if (found is { } column && !Sheet.IsMissing(row[column]))
                {
                    values[setting] = CheckedValue(sheet, row, column, setting);
                }
            }
        }

        return participants;
    }

    private static string CheckedValue(Sheet sheet, SheetRow row, int column, string settingName)
    {
        string value = settingName == "time_zone" ? row[column] : Metres(sheet, row, column);
        return SettingCatalogue.Find(settingName) is { } setting && setting.Parse(RunSettings.Default, value) is null
            ? throw sheet.Reject(row, column, $"is not valid. {setting.Help} A length in another unit needs _cm or _mm in the column's name")
            : value;
    }

    /// <summary>The unit comes from the column's name alone: a bare 66 could be centimetres or inches.</summary>
    private static string Metres(Sheet sheet, SheetRow row, int column)
    {
        double perMetre = Sheet.LooseName(sheet.Columns[column])[^2..] switch { "cm" => 100, "mm" => 1000, _ => 1 };
        return Convert.ToString(sheet.Number(row, column) / perMetre, CultureInfo.InvariantCulture) ?? "";
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace GaitFunctions.Recordings.Sheets;

/// <summary>Reads numbers with a decimal point or comma, and refuses those where the mark could as well group thousands.</summary>
internal sealed partial class SheetNumbers(IReadOnlyList<SheetRow> rows, char? separator)
{
    private static readonly HashSet<string> MissingMarks = new(
        ["", "na", "n/a", "n.a.", "nan", "null", "-", ".", "?", "#n/a", "#div/0!", "#value!", "#null!", "#num!", "#ref!"],
        StringComparer.OrdinalIgnoreCase);

    private readonly bool showsDecimalCommas = rows.SelectMany(row => row.Cells)
        .Any(cell => cell.Contains(',') && !CouldGroupThousands().IsMatch(cell) && ParseEitherMark(cell) is not null);

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    public static double? ParseEitherMark(string cell) =>
        double.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;

    public double? Parse(string cell, out string? problem)
    {
        bool markIsUnexpected = cell.Contains(',') ? !showsDecimalCommas && separator != ';' : showsDecimalCommas;
        problem = markIsUnexpected && CouldGroupThousands().IsMatch(cell)
            ? "could be a decimal or a number of thousands. Save the sheet with one decimal mark and no thousands separators"
            : null;
        return problem is null ? ParseEitherMark(cell) : null;
    }

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex CouldGroupThousands();
}

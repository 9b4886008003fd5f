using System.Globalization;
using System.Text.RegularExpressions;

namespace GaitFunctions.Recordings.Sheets;

/// <summary>Tells a sheet's header and data from the titles and units around them.</summary>
internal static partial class SheetLayout
{
    private const int MaxTitleRows = 50;

    public static (string[] Columns, SheetRow[] Rows) Find(string name, IReadOnlyList<SheetRow> grid, string[] expectedColumns, List<string> warnings)
    {
        if (grid.Count == 0)
        {
            throw new InputRejectedException($"{name}: the file is empty. Export it again.");
        }

        if (grid[0].Cells.All(cell => SheetNumbers.IsMissing(cell) || IsNumber(cell)))
        {
            return Checked(name, [.. Enumerable.Range(1, grid[0].Cells.Length).Select(number => number.ToString(CultureInfo.InvariantCulture))], [.. grid]);
        }

        int header = HeaderIndex(grid, expectedColumns);
        if (grid.Take(header).Any(row => row.Cells.Length >= grid[header].Cells.Length && row.Cells.Any(IsNumber)))
        {
            warnings.Add($"{name}, line {grid[header].Line}: taken as the header; the rows above it are left out.");
        }

        List<SheetRow> rows = [.. grid.Skip(header + 1)];
        if (rows.Count > 1 && rows[0].Cells.All(cell => cell.Length == 0 || Unit().IsMatch(cell)) && rows[1].Cells.Any(IsNumber))
        {
            warnings.Add($"{name}, line {rows[0].Line}: taken as a row of units and left out.");
            rows.RemoveAt(0);
        }

        if (rows.Count > 1
            && rows[^1].Cells.First(cell => cell.Length > 0).TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM" or "MEAN" or "AVERAGE")
        {
            warnings.Add($"{name}, line {rows[^1].Line}: taken as a row of totals and left out.");
            rows.RemoveAt(rows.Count - 1);
        }

        return Checked(name, grid[header].Cells, [.. rows]);
    }

    /// <summary>The row with the most expected names, and among those the first with the most distinct words.</summary>
    private static int HeaderIndex(IReadOnlyList<SheetRow> grid, string[] expectedColumns)
    {
        HashSet<string> expected = [.. expectedColumns.Select(Sheet.LooseName)];
        return Enumerable.Range(0, Math.Min(grid.Count, MaxTitleRows)).MaxBy(index => (
            grid[index].Cells.Select(Sheet.LooseName).Distinct().Count(expected.Contains),
            grid[index].Cells.Where(cell => !SheetNumbers.IsMissing(cell) && !IsNumber(cell)).Distinct().Count()));
    }

    private static (string[] Columns, SheetRow[] Rows) Checked(string name, string[] columns, SheetRow[] rows)
    {
        if (rows.Length == 0)
        {
            throw new InputRejectedException($"{name}: there are no rows below the header. Export it again with its data.");
        }

        return rows.FirstOrDefault(row => row.Cells.Length > columns.Length) is { } wide
            ? throw new InputRejectedException(
                $"{name}, line {wide.Line}: the row has {wide.Cells.Length} cells but the header has {columns.Length}. "
                + "Name every column, and put quotes around values that hold the separator.")
            : (columns, rows);
    }

    private static bool IsNumber(string cell) => SheetNumbers.ParseEitherMark(cell) is not null;

    [GeneratedRegex(@"^(\(.*\)|\[.*\]|units?|-|%|n|count|[mck]?[gm]|m?s|sec|min|h|hz|y|yrs?|years?|(m|deg|rad|°)/s(\^?2|²)?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();
}

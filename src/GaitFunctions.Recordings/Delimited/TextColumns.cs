using GaitFunctions.Recordings.Columns;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>Describes the columns of delimited text from its head.</summary>
internal static class TextColumns
{
    public static Column[] Describe(TextHead head, IReadOnlyList<string> knownNames)
    {
        List<string> names = knownNames.Count > 0 ? [.. knownNames] : Names(head);
        int count = Math.Max(names.Count, head.Samples.Select(row => row.Cells.Length).Order().ElementAt(head.Samples.Count / 2));
        return [.. Enumerable.Range(0, count).Select(index => Describe(head, index, names.ElementAtOrDefault(index) ?? ""))];
    }

    /// <summary>Whether the columns hold integers, so that a lone <c>1,020</c> among them has a thousands separator and no decimals.</summary>
    public static bool AreGrouped(TextHead head, IEnumerable<Column> columns)
    {
        const int SmallestTellingInteger = 20;
        HeadCell[] cells = [.. columns.SelectMany(column => head.Samples.Select(row => row[column.Index])).Where(cell => double.IsFinite(cell.Value))];
        bool IsMarked(HeadCell cell) => cell.Bytes.AsSpan().ContainsAny(".,"u8);
        return cells.All(cell => !IsMarked(cell) || NumberCell.LooksGrouped(cell.Bytes))
            && cells.Count(cell => !IsMarked(cell) && Math.Abs(cell.Value) >= SmallestTellingInteger) > cells.Length / 50;
    }

    private static List<string> Names(TextHead head)
    {
        List<string> names = [.. (head.Header?.Cells ?? []).Select(cell => cell.Text.TrimStart('#', '%', '/', ' '))];
        if (head.Delimiter == ' ')
        {
            JoinSpacedNames(names);
        }

        HeadRow row = head.Samples[0];
        if (names.Count > 0 && row.Cells.Length == names.Count + 1)
        {
            // Spaces part a date from its time, and R writes row numbers without a name above them.
            int date = Array.FindIndex(row.Cells, cell => cell.Kind == ColumnKind.Date);
            if (date >= 0 || Describe(head, 0, "").CountsRows)
            {
                names.Insert(Math.Max(date, 0), "");
            }
        }

        return names;
    }

    private static void JoinSpacedNames(List<string> names)
    {
        names.RemoveAll(name => name.Length == 0);
        for (int index = names.Count - 1; index > 0; index--)
        {
            if (names[index] is ['(' or '[', ..])
            {
                names[index - 1] += " " + names[index];
                names.RemoveAt(index);
            }
        }
    }

    private static Column Describe(TextHead head, int index, string name)
    {
        int[] cellsOfKind = new int[(int)ColumnKind.DateTime + 1];
        (int steps, int rises, int falls, int unitSteps, double last) = (0, 0, 0, 0, double.NaN);
        foreach (HeadRow row in head.Samples)
        {
            HeadCell cell = row[index];
            cellsOfKind[(int)cell.Kind] += cell.Kind == ColumnKind.Empty ? 0 : 1;
            if (double.IsFinite(cell.Value))
            {
                double step = cell.Value - last;
                steps += double.IsFinite(step) ? 1 : 0;
                rises += step > 0 ? 1 : 0;
                falls += step < 0 ? 1 : 0;
                unitSteps += step == 1 ? 1 : 0;
                last = cell.Value;
            }
        }

        var kind = (ColumnKind)Array.IndexOf(cellsOfKind, cellsOfKind.Max());
        string? unit = head.Units?[index].Text.Trim('(', ')', '[', ']');
        return new Column(index, name, kind, unit is { Length: > 0 } ? unit : null)
        {
            RisingShare = falls > rises / 10 ? 0 : rises / Math.Max(1.0, steps),
            CountsRows = kind == ColumnKind.Number && unitSteps > 0.9 * steps,
        };
    }
}

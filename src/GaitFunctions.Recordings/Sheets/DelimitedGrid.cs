using System.Text;
using System.Text.RegularExpressions;
using GaitFunctions.Recordings.Text;
using nietras.SeparatedValues;

namespace GaitFunctions.Recordings.Sheets;

/// <summary>Cuts delimited text into cells.</summary>
internal static partial class DelimitedGrid
{
    private const int SampledLines = 200;

    public static SheetGrid Read(byte[] bytes, string name)
    {
        (Encoding encoding, int markLength) = TextEncodings.Detect(bytes);
        string text = encoding.GetString(bytes.AsSpan(markLength));
        if (text.Take(4096).Count(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter)) > 4 + (Math.Min(text.Length, 4096) / 25))
        {
            throw new InputRejectedException($"{name}: this is binary data, not a table. Save it as CSV or xlsx.");
        }

        char separator = ChooseSeparator(text);
        if (separator == ' ')
        {
            text = InnerSpaces().Replace(text, "\t");
            separator = '\t';
        }

        string[] warnings = encoding.IsSingleByte
            ? [$"{name}: the text is not Unicode and was read as Windows-1252. If names look wrong, save it as UTF-8."]
            : [];
        return new(SheetGrid.Collect(name, Rows(text, separator, name)), separator, warnings);
    }

    /// <summary>
    /// The separator that cuts the most lines into one same number of cells. A header settles the choice against
    /// decimal commas; without one, a comma is the last resort.
    /// </summary>
    private static char ChooseSeparator(string text)
    {
        string[] lines = [.. Quoted().Replace(text[..Math.Min(text.Length, 1 << 20)], "x")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Where(line => !string.IsNullOrWhiteSpace(line)).Take(SampledLines)];
        int Agreeing(Func<string, int> countIn) =>
            lines.Select(countIn).Where(count => count > 0).CountBy(count => count).Select(same => same.Value).DefaultIfEmpty().Max();

        (char separator, int agreeing) = "\t;|,".Select(mark => (mark, Agreeing(line => line.AsSpan().Count(mark)))).MaxBy(choice => choice.Item2);
        bool isOneColumnOfDecimalCommas = separator == ',' && lines.Length > 1
            && lines.Count(line => line.Contains(',') && DecimalCommaNumber().IsMatch(line)) == lines.Count(line => line.Contains(','))
            && SheetNumbers.ParseEitherMark(lines[0]) is null;
        if (isOneColumnOfDecimalCommas)
        {
            return ';';
        }

        bool isSpaced = 2 * agreeing < lines.Length && 2 * Agreeing(line => InnerSpaces().Count(line)) > lines.Length;
        return isSpaced ? ' ' : agreeing > 0 ? separator : ',';
    }

    private static IEnumerable<SheetRow> Rows(string text, char separator, string name)
    {
        using SepReader reader = Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).FromText(text);
        while (NextRow(reader, separator, name) is { } row)
        {
            // A table pasted from a message comes with its code fence.
            if (!row[0].StartsWith("```", StringComparison.Ordinal))
            {
                yield return row;
            }
        }
    }

    private static SheetRow? NextRow(SepReader reader, char separator, string name)
    {
        try
        {
            if (!reader.MoveNext())
            {
                return null;
            }
        }
        catch (NotSupportedException problem)
        {
            throw new InputRejectedException($"{name}: a row is longer than 16 million characters. Look for a quote that is never closed.", problem);
        }

        SepReader.Row row = reader.Current;
        string[] cells = new string[row.ColCount <= SheetGrid.MaxColumns ? row.ColCount : throw SheetGrid.TooLarge(name)];
        for (int column = 0; column < cells.Length; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span;
            cells[column] = cell.Trim() is ['"', .. var inner, '"'] ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
                : cell.IndexOfAny(separator, '\r', '\n') < 0 ? cell.ToString()
                : throw new InputRejectedException(
                    $"{name}, line {row.LineNumberFrom}: a quote (\") is not closed. Remove it, or save the sheet from a spreadsheet program.");
        }

        return new SheetRow(row.LineNumberFrom, cells);
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"(?<=\S) +(?=\S)")]
    private static partial Regex InnerSpaces();

    [GeneratedRegex(@"^\s*[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\s*$")]
    private static partial Regex DecimalCommaNumber();
}

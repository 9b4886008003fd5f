using System.IO.Compression;
using System.Text;

namespace GaitFunctions.Recordings.Sheets;

/// <summary>The non-empty rows of a file, before any is known to be the header. A workbook has no separator.</summary>
internal sealed record SheetGrid(IReadOnlyList<SheetRow> Rows, char? Separator, IReadOnlyList<string> Warnings)
{
    /// <summary>After decompression. The export of 10,000 participants is about half of this.</summary>
    public const int MaxBytes = 256 * 1024 * 1024;
    public const int MaxColumns = 16_384;
    public const int MaxCells = 20_000_000;

    public static SheetGrid Read(Stream stream, string name)
    {
        byte[] bytes = ReadBounded(stream, name);
        if (bytes is [0x1F, 0x8B, ..])
        {
            bytes = Decompress(bytes, name);
        }

        return bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] ? WorkbookGrid.Read(bytes, name) : DelimitedGrid.Read(bytes, name);
    }

    public static InputRejectedException TooLarge(string name) =>
        new(
            $"{name}: a table may hold at most {MaxBytes >> 20} MB, {MaxColumns} columns and {MaxCells / 1_000_000} million cells. Keep only the rows and columns that are needed.");

    /// <summary>Cleans the cells and leaves out empty rows and the empty cells that end a row.</summary>
    public static List<SheetRow> Collect(string name, IEnumerable<SheetRow> rawRows)
    {
        List<SheetRow> rows = [];
        long cellCount = 0;
        foreach (SheetRow raw in rawRows)
        {
            cellCount += Math.Max(raw.Cells.Length, 1);
            if (raw.Cells.Length > MaxColumns || cellCount > MaxCells)
            {
                throw TooLarge(name);
            }

            string[] cells = Array.ConvertAll(raw.Cells, Clean);
            if (Array.FindLastIndex(cells, cell => cell.Length > 0) is int last and >= 0)
            {
                rows.Add(new SheetRow(raw.Line, cells[..(last + 1)]));
            }
        }

        return rows;
    }

    /// <summary>Composes accents, since macOS stores them apart and an id must match however it was typed.</summary>
    private static string Clean(string cell) => CsvWriter.WithoutFormulaGuard(
        Ascii.IsValid(cell)
            ? cell.Trim('\0').Trim()
            : string.Concat(cell.EnumerateRunes().Where(rune => rune.Value is not (0 or 0xFEFF or 0xFFFE))).Trim().Normalize());

    private static byte[] Decompress(byte[] bytes, string name)
    {
        try
        {
            using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            byte[] text = ReadBounded(gzip, name);

            // GZipStream ends quietly on a cut-off file; a whole one closes with its length.
            return bytes.Length >= 18 && BitConverter.ToUInt32(bytes, bytes.Length - 4) == text.Length ? text : throw new InvalidDataException();
        }
        catch (InvalidDataException problem)
        {
            throw new InputRejectedException($"{name}: the gzip data is cut off or damaged. Copy the file again, or unpack it first.", problem);
        }
    }

    private static byte[] ReadBounded(Stream stream, string name)
    {
        if (stream.CanSeek && stream.Length > MaxBytes)
        {
            throw TooLarge(name);
        }

        using var all = new MemoryStream();
        byte[] chunk = new byte[81_920];
        while (stream.Read(chunk) is int count and > 0)
        {
            all.Write(chunk, 0, all.Length + count <= MaxBytes ? count : throw TooLarge(name));
        }

        return all.ToArray();
    }
}

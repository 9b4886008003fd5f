using System.Text;
using System.Text.Json;
using GaitFunctions.Pipeline.Results;
using GaitFunctions.Recordings.Sheets;
using Parquet;
using Parquet.Schema;

namespace GaitFunctions.Pipeline.Output;

/// <summary>The tables and file formats that <c>gait export</c> and the HTTP API offer.</summary>
internal static class TableExport
{
    public const string Participants = "participants";
    public const string Csv = "csv";
    public const string Json = "json";
    public const string Parquet = "parquet";

    private const string Epochs = "epochs";
    private const string Recordings = "recordings";

    /// <summary>About 50 MB of boxed cells for a table of epochs.</summary>
    private const int RowsPerGroup = 2000;

    public static string[] Tables => [Participants, Epochs, Recordings];

    public static string[] Formats => [Csv, Json, Parquet];

    public static ResultTable Table(string name, AnalysisResults results, bool withQuartiles) => name switch
    {
        Participants => ResultTables.Participants(results, withQuartiles),
        Epochs => ResultTables.Epochs(results),
        Recordings => ResultTables.Recordings(results),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    /// <summary>Writes any format as a file's bytes. Parquet writes synchronously at times.</summary>
    public static async Task WriteAsync(Stream output, ResultTable table, string format, CancellationToken cancellationToken)
    {
        if (format == Parquet)
        {
            await WriteParquetAsync(output, table, cancellationToken);
            return;
        }

        await using var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 1 << 16, leaveOpen: true);
        await WriteTextAsync(text, table, format, cancellationToken);
    }

    /// <summary>Writes CSV, or JSON as an array with one object for each row.</summary>
    public static async Task WriteTextAsync(TextWriter output, ResultTable table, string format, CancellationToken cancellationToken)
    {
        foreach (string part in format == Csv ? table.Rows.Select(CsvWriter.Line).Prepend(CsvWriter.Line(table.Header)) : JsonParts(table))
        {
            await output.WriteAsync(part.AsMemory(), cancellationToken);
        }
    }

    private static IEnumerable<string> JsonParts(ResultTable table) => table.Rows
        .Select(
            (row, index) => (index == 0 ? "\n" : ",\n") + JsonSerializer.Serialize(table.Header.Zip(row.Select(Defined)).ToDictionary(), ProductJson.Options))
        .Prepend("[")
        .Append("\n]\n");

    private static async Task WriteParquetAsync(Stream output, ResultTable table, CancellationToken cancellationToken)
    {
        DataField[] fields = [.. table.Columns.Select(column => new DataField(column.Name, column.Type, isNullable: true))];
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), output, cancellationToken: cancellationToken);
        foreach (object?[][] rows in table.Rows.Chunk(RowsPerGroup))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach ((int index, DataField field) in fields.Index())
            {
                IEnumerable<object?> cells = rows.Select(row => Defined(row[index]));
                await (Type.GetTypeCode(table.Columns[index].Type) switch
                {
                    TypeCode.Double => WriteNumbersAsync<double>(group, field, cells, cancellationToken),
                    TypeCode.Int32 => WriteNumbersAsync<int>(group, field, cells, cancellationToken),
                    TypeCode.Int64 => WriteNumbersAsync<long>(group, field, cells, cancellationToken),
                    _ => group.WriteAsync(field, cells.Cast<string?>().ToArray()),
                });
            }
        }
    }

    private static async Task WriteNumbersAsync<T>(
        ParquetRowGroupWriter group,
        DataField field,
        IEnumerable<object?> cells,
        CancellationToken cancellationToken)
        where T : struct => await group.WriteAsync<T>(field, new ReadOnlyMemory<T?>([.. cells.Cast<T?>()]), cancellationToken: cancellationToken);

    private static object? Defined(object? cell) => cell is double number && !double.IsFinite(number) ? null : cell;
}

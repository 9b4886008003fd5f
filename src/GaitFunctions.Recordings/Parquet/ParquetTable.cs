using System.Numerics;
using GaitFunctions.Recordings.Columns;
using Parquet;
using Parquet.Schema;

namespace GaitFunctions.Recordings.Parquet;

/// <summary>The columns of a Parquet file as numbers, a row group at a time. The only type that touches the Parquet library.</summary>
internal sealed class ParquetTable : IDisposable
{
    /// <summary>Generous for eight bytes a value with levels and a dictionary, and so a bound on what a damaged size can allocate.</summary>
    private const int MostBytesPerValue = 32;

    private readonly ReadContext context;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;

    public ParquetTable(Stream content, ReadContext context)
    {
        this.context = context;

        // The stream answers at once, so these tasks are complete by the time they are waited on.
        reader = Guard(() => ParquetReader.CreateAsync(content).GetAwaiter().GetResult());
        fields = Guard(() => reader.Schema.GetDataFields().Where(field => field.MaxRepetitionLevel == 0).ToArray());
        RowGroups = Guard(() => reader.RowGroupCount);

        // No values have been seen yet, so a column that is named as a time is taken at its word.
        Columns = [.. fields
            .Select((field, index) => new Column(index, string.Join('.', field.Path.ToList()), KindOf(field.ClrType)))
            .Select(column => column with { RisingShare = column.Meaning.IsTime || column.Kind == ColumnKind.DateTime ? 1 : 0 })];
    }

    public IReadOnlyList<Column> Columns { get; }

    public int RowGroups { get; }

    /// <summary>Timestamps are given in seconds after this one, the first that was read.</summary>
    public DateTime? FirstTimestamp { get; private set; }

    public bool IsUtc(Column column) => fields[column.Index] is DateTimeDataField { IsAdjustedToUTC: true };

    /// <summary>A null is NaN.</summary>
    public double[] ReadNumbers(int rowGroup, Column column)
    {
        DataField field = fields[column.Index];
        Func<ParquetRowGroupReader, double[]> read = Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => group => Read<double>(group, field, ToDouble),
            TypeCode.Single => group => Read<float>(group, field, ToDouble),
            TypeCode.Decimal => group => Read<decimal>(group, field, ToDouble),
            TypeCode.Int16 => group => Read<short>(group, field, ToDouble),
            TypeCode.Int32 => group => Read<int>(group, field, ToDouble),
            TypeCode.Int64 => group => Read<long>(group, field, ToDouble),
            TypeCode.UInt32 => group => Read<uint>(group, field, ToDouble),
            TypeCode.UInt64 => group => Read<ulong>(group, field, ToDouble),
            TypeCode.DateTime => group => Read<DateTime>(group, field, time => (time - (FirstTimestamp ??= time)).TotalSeconds),
            _ =>
                throw context.Reject(
                    $"its column {ReadContext.Excerpt(column.Label)} holds {field.ClrType.Name} values. Store it as numbers or as timestamps."),
        };
        using ParquetRowGroupReader opened = Open(rowGroup, field);
        return Guard(() => read(opened));
    }

    public string?[] ReadTexts(int rowGroup, Column column)
    {
        using ParquetRowGroupReader group = Open(rowGroup, fields[column.Index]);
        return Guard(() =>
        {
            string?[] texts = new string?[group.RowCount];
            group.ReadAsync(fields[column.Index], texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return texts;
        });
    }

    public void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static ColumnKind KindOf(Type type) => Type.GetTypeCode(type) switch
    {
        >= TypeCode.SByte and <= TypeCode.Decimal => ColumnKind.Number,
        TypeCode.DateTime => ColumnKind.DateTime,
        _ => ColumnKind.Text,
    };

    private static double ToDouble<T>(T value)
        where T : INumber<T> => double.CreateTruncating(value);

    private static double[] Read<T>(ParquetRowGroupReader group, DataField field, Func<T, double> convert)
        where T : struct
    {
        var stored = new T[group.RowCount];
        int[]? levels = field.MaxDefinitionLevel > 0 ? new int[stored.Length] : null;
        group.ReadRawAsync<T>(field, stored, levels is null ? (Memory<int>?)null : levels, null, CancellationToken.None).AsTask().GetAwaiter().GetResult();

        // Nulls take no place among the stored values; the levels tell where they belong.
        double[] values = new double[stored.Length];
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            values[row] = levels is null || levels[row] == field.MaxDefinitionLevel ? convert(stored[next++]) : double.NaN;
        }

        return values;
    }

    private ParquetRowGroupReader Open(int rowGroup, DataField field)
    {
        ParquetRowGroupReader group = Guard(() => reader.OpenRowGroupReader(rowGroup));
        (long values, long bytes) = Guard(() => group.GetMetadata(field)?.MetaData is { } chunk ? (chunk.NumValues, chunk.TotalUncompressedSize) : (0, 0));
        if (Math.Max(group.RowCount, values) > RecordingLimits.ParquetRowGroupRows || bytes > (long)MostBytesPerValue * RecordingLimits.ParquetRowGroupRows)
        {
            throw context.Reject(
                $"a row group is above the limit of {RecordingLimits.ParquetRowGroupRows} rows. Write it with smaller row groups, such as a million rows.");
        }

        return group;
    }

    /// <summary>The library reports damage with exceptions of every kind. A failure of the storage is put back in its place by the caller.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            throw context.Reject($"it is a damaged or cut-off Parquet file, or uses a feature that is not supported. Write or copy it again.", error);
        }
    }
}

using System.Text;
using GaitFunctions.Recordings.Columns;
using GaitFunctions.Recordings.Delimited;
using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.Parquet;

/// <summary>Reads a Parquet table with one sample on each row. Its columns are chosen as those of delimited text are.</summary>
internal sealed class ParquetDecoder
{
    private const int RowsToChooseUnit = 2000;

    private readonly ParquetTable _table;
    private readonly SampleSink _sink;
    private readonly ReadContext _context;
    private readonly CalendarClock _calendar;
    private NumericClock? _numericClock;

    private ParquetDecoder(ParquetTable table, SampleSink sink, ReadContext context) =>
        (_table, _sink, _context, _calendar) = (table, sink, context, new CalendarClock(sink.Facts, context.Options.DayFirst));

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("PAR1"u8);

    public static void Decode(InputFile file, SampleSink sink, ReadContext context)
    {
        using Stream content = file.OpenSeekableContent();
        using var table = new ParquetTable(content, context);
        new ParquetDecoder(table, sink, context).ReadRowGroups(ColumnChoice.Make(table.Columns, context));
    }

    private void ReadRowGroups(ColumnChoice choice)
    {
        _sink.Facts.Format = "parquet";
        choice.Describe(_sink.Facts);
        double rowRateHz = choice.Time is null ? ColumnChoice.RateWithoutClock(_context) : double.NaN;
        for (int group = 0; group < _table.RowGroups; group++)
        {
            double[]? timesS = choice.Time is { } time ? ReadTimesS(group, time) : null;
            (double[] x, double[] y, double[] z) = (_table.ReadNumbers(group, choice.Axes[0]), _table.ReadNumbers(group, choice.Axes[1]), _table.ReadNumbers(group, choice.Axes[2]));
            for (int row = 0; row < x.Length; row++)
            {
                _sink.Add(timesS?[row] ?? _sink.Count / rowRateHz, x[row], y[row], z[row]);
            }
        }

        _calendar.WarnOfGuess(_context);
    }

    private double[] ReadTimesS(int group, Column column)
    {
        if (column.Kind == ColumnKind.Text)
        {
            return Array.ConvertAll(_table.ReadTexts(group, column), ReadWrittenTimeS);
        }

        double[] values = _table.ReadNumbers(group, column);
        if (column.Kind == ColumnKind.DateTime)
        {
            (_sink.Facts.ClockOrigin, _sink.Facts.UtcOffset) = (_table.FirstTimestamp, _table.IsUtc(column) ? TimeSpan.Zero : null);
        }
        else if (values.Length > 0)
        {
            NumericClock clock = _numericClock ??= NumericClock.Choose(column, values.Take(RowsToChooseUnit), _sink.Facts, _context);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] = clock.SecondsAt(values[row]);
            }
        }

        return values;
    }

    private double ReadWrittenTimeS(string? text) =>
        string.IsNullOrEmpty(text) ? double.NaN
        : DateTimeCell.TryRead(Encoding.UTF8.GetBytes(text), out DateTimeCell cell) && _calendar.TryRead(cell, out double timeS) ? timeS
        : throw _context.Reject($"its time '{ReadContext.Excerpt(text)}' is in no known form. Store times as timestamps, numbers or ISO 8601.");
}

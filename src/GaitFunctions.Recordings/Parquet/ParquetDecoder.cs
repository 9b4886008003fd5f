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

    private readonly ParquetTable table;
    private readonly SampleSink sink;
    private readonly ReadContext context;
    private readonly CalendarClock calendar;
    private NumericClock? numericClock;

    private ParquetDecoder(ParquetTable table, SampleSink sink, ReadContext context) =>
        (this.table, this.sink, this.context, calendar) = (table, sink, context, new CalendarClock(sink.Facts, context.Options.DayFirst));

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("PAR1"u8);

    public static void Decode(InputFile file, SampleSink sink, ReadContext context)
    {
        using Stream content = file.OpenSeekableContent();
        using var table = new ParquetTable(content, context);
        new ParquetDecoder(table, sink, context).ReadRowGroups(ColumnChoice.Make(table.Columns, context));
    }

    private void ReadRowGroups(ColumnChoice choice)
    {
        sink.Facts.Format = "parquet";
        choice.Describe(sink.Facts);
        double rowRateHz = choice.Time is null ? ColumnChoice.RateWithoutClock(context) : double.NaN;
        for (int group = 0; group < table.RowGroups; group++)
        {
            double[]? timesS = choice.Time is { } time ? ReadTimesS(group, time) : null;
            (double[] x, double[] y, double[] z) =
                (table.ReadNumbers(group, choice.Axes[0]), table.ReadNumbers(group, choice.Axes[1]), table.ReadNumbers(group, choice.Axes[2]));
            for (int row = 0; row < x.Length; row++)
            {
                sink.Add(timesS?[row] ?? sink.Count / rowRateHz, x[row], y[row], z[row]);
            }
        }

        calendar.WarnOfGuess(context);
    }

    private double[] ReadTimesS(int group, Column column)
    {
        if (column.Kind == ColumnKind.Text)
        {
            return Array.ConvertAll(table.ReadTexts(group, column), ReadWrittenTimeS);
        }

        double[] values = table.ReadNumbers(group, column);
        if (column.Kind == ColumnKind.DateTime)
        {
            (sink.Facts.ClockOrigin, sink.Facts.UtcOffset) = (table.FirstTimestamp, table.IsUtc(column) ? TimeSpan.Zero : null);
        }
        else if (values.Length > 0)
        {
            NumericClock clock = numericClock ??= NumericClock.Choose(column, values.Take(RowsToChooseUnit), sink.Facts, context);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] = clock.SecondsAt(values[row]);
            }
        }

        return values;
    }

    private double ReadWrittenTimeS(string? text) =>
        string.IsNullOrEmpty(text) ? double.NaN
        : DateTimeCell.TryRead(Encoding.UTF8.GetBytes(text), out DateTimeCell cell) && calendar.TryRead(cell, out double timeS) ? timeS
        : throw context.Reject($"its time '{ReadContext.Excerpt(text)}' is in no known form. Store times as timestamps, numbers or ISO 8601.");
}

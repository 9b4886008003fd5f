using GaitFunctions.Recordings.ActiGraph;
using GaitFunctions.Recordings.Columns;
using GaitFunctions.Recordings.GeneActiv;
using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Samples;
using GaitFunctions.Recordings.Shimmer;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>Reads a table of text with one sample on each row, whether a vendor's export or a file that someone saved.</summary>
internal static class DelimitedDecoder
{
    public static void Decode(InputFile file, SampleSink sink, ReadContext context)
    {
        using Stream text = TextContent.Open(file);
        var bytes = new ByteReader(text);
        var head = TextHead.Read(bytes, context);
        TextDialect dialect = ActiLifeCsv.Recognise(head, context) ?? GeneActivCsv.Recognise(head) ?? ShimmerCsv.Recognise(head) ?? new TextDialect("csv");
        Column[] columns = TextColumns.Describe(head, dialect.ColumnNames);
        RefuseSplitNumbers(head, columns, context);
        var choice = ColumnChoice.Make(columns, context);
        Describe(dialect, choice, sink.Facts);

        TextTime? time = choice.Time is { } column ? new TextTime(head, column, dialect.IsDayFirst, sink.Facts, context) : null;
        double? rowRateHz = time is null ? dialect.RateHz ?? ColumnChoice.RateWithoutClock(context) : null;
        var rows = new RowReader(head, new RowParser(head, columns.Length, choice, time), choice.Time, rowRateHz, sink, context);
        sink.Facts.IsCutOff = rows.ReadAll(new LineReader(bytes, context), file);
        time?.WarnOfGuess(context);
    }

    /// <summary>With commas both between cells and within numbers, each row has about twice the cells of its header.</summary>
    private static void RefuseSplitNumbers(TextHead head, Column[] columns, ReadContext context)
    {
        if (head is { Delimiter: (byte)',', Header: { } header } && columns.Length >= header.Width + 2 && columns[^1].Kind == ColumnKind.Number)
        {
            throw context.Reject(
                $"line {head.Samples[^1].LineNumber} has {columns.Length} cells under a header of {header.Width}, perhaps from decimal commas. Save it with semicolons or with decimal points.");
        }
    }

    private static void Describe(TextDialect dialect, ColumnChoice choice, FileFacts facts)
    {
        facts.Format = dialect.Format;
        facts.NominalRateHz = dialect.RateHz;
        facts.ClockOrigin = choice.Time is null ? dialect.Start : null;
        facts.UtcOffset = dialect.UtcOffset;
        facts.LabelledUnitsPerG = dialect.UnitsPerG;
        facts.RangeG = dialect.RangeG;
        facts.IdleFill = dialect.IdleFill;
        choice.Describe(facts);
    }
}

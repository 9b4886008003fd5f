using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>Feeds the rows of delimited text to the sink. A faulty line among them is an error; a few after them are a footer.</summary>
/// <param name="file">Tells whether the text was cut off.</param>
/// <param name="head">The start of the text.</param>
/// <param name="parser">Reads one row.</param>
/// <param name="rowRateHz">The rate of a file without a time column.</param>
/// <param name="sink">Receives the samples.</param>
/// <param name="context">Receives the complaints.</param>
internal sealed class RowReader(InputFile file, TextHead head, RowParser parser, double? rowRateHz, SampleSink sink, ReadContext context)
{
    private const int LongestFooter = 20;
    private const int MostLinesInCell = 100;

    private long _rows;
    private (long Line, string Fault)? _firstFaulty;
    private int _faultyLines;

    /// <summary>Whether the last line broke off.</summary>
    public bool IsCutOff { get; private set; }

    public void ReadAll(LineReader lines)
    {
        while (lines.Number + 1 < head.Samples[0].LineNumber && lines.TryRead(out _))
        {
        }

        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (!lines.IsTerminated)
            {
                ReadLastLine(line);
            }
            else if (parser.TryReadPlain(line) || ReadUnusual(line, lines))
            {
                AddRow();
            }
        }

        if (_firstFaulty is var (firstLine, fault))
        {
            context.Warn($"The last {_faultyLines} line(s) hold no samples and were left out: line {firstLine} {fault}.");
            ThrowIfFaulty(when: _rows < 2);
        }
    }

    private static int Decimals(ReadOnlySpan<byte> line) =>
        line.LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var mark && line[mark] is (byte)'.' or (byte)',' ? line.Length - mark - 1 : 0;

    private void AddRow()
    {
        ThrowIfFaulty(when: true);
        sink.Add(rowRateHz is { } rateHz ? _rows / rateHz : parser.TimeS, parser.X, parser.Y, parser.Z);
        _rows++;
    }

    private void ThrowIfFaulty(bool when)
    {
        if (_firstFaulty is not null && when)
        {
            throw context.Reject($"line {_firstFaulty.Value.Line} {_firstFaulty.Value.Fault}. Correct or remove that line.");
        }
    }

    private bool ReadUnusual(ReadOnlySpan<byte> line, LineReader lines)
    {
        long number = lines.Number;
        RowKind kind = IsRemark(line) ? RowKind.Blank : parser.Read(line);
        while (kind == RowKind.Unfinished && lines.Number - number < MostLinesInCell && lines.TryExtend(out line))
        {
            kind = parser.Read(line);
        }

        if (kind == RowKind.Blank && rowRateHz is not null && line.Count(head.Delimiter) >= 2 && head.Delimiter != ' ' && !IsRemark(line))
        {
            // Without a clock, a row of blank cells is the only sign that a sample's time has passed.
            sink.Add(_rows++ / rowRateHz.Value, double.NaN, double.NaN, double.NaN);
        }

        if (kind is RowKind.Faulty or RowKind.Unfinished)
        {
            _firstFaulty ??= (number, kind == RowKind.Faulty ? parser.Fault : "opens a quotation that is not closed");
            ThrowIfFaulty(when: ++_faultyLines > LongestFooter || lines.Number > number + 1);
        }

        return kind == RowKind.Sample;
    }

    /// <summary>Comments, the end-of-file mark of DOS, and the headers that joining files leaves among the rows.</summary>
    private bool IsRemark(ReadOnlySpan<byte> line)
    {
        line = line.StartsWith("\uFEFF"u8) ? line["\uFEFF"u8.Length..] : line;
        return HeadRow.IsCommentLine(line) || line is [0x1A] || line.SequenceEqual(head.Header?.Line) || line.SequenceEqual(head.Units?.Line);
    }

    /// <summary>Many files end without a line end, so the line counts as cut off only if it falls short of the others.</summary>
    private void ReadLastLine(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)0x1A);
        RowKind kind = IsRemark(line) ? RowKind.Blank : parser.Read(line);
        HeadRow[] whole = [.. head.Samples.SkipLast(1)];
        int decimals = Decimals(line);
        int delimiters = line.Count(head.Delimiter);
        bool isShort = line.EndsWith((byte)0)
            || (whole.Length > 0 && head.Delimiter != ' ' && whole.All(row => row.Line.AsSpan().Count(head.Delimiter) > delimiters))
            || (whole.Length > 0 && line is [.., (byte)'-' or (byte)'.' or (byte)',' or (byte)';' or (byte)'\t'] && line[^1] is var last && whole.All(row => row.Line[^1] != last))
            || (whole.Length > 0 && whole.All(row => Decimals(row.Line) == Decimals(whole[0].Line)) && decimals < Decimals(whole[0].Line));
        if (kind == RowKind.Sample && !isShort && !file.IsCutOff)
        {
            AddRow();
        }
        else
        {
            IsCutOff = kind != RowKind.Blank || line.EndsWith((byte)0);
        }
    }
}

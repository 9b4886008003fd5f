using System.Buffers;
using System.Text;
using GaitFunctions.Recordings.Delimited;
using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Samples;
using GaitFunctions.Recordings.Timing;

namespace GaitFunctions.Recordings.GeneActiv;

/// <summary>
/// Reads GENEActiv BIN, which is text: a header of <c>name:value</c> lines, then dated pages of 300 samples. A sample
/// is twelve hexadecimal digits, of which the first nine are x, y and z as signed 12-bit counts.
/// </summary>
internal sealed class GeneActivBinDecoder
{
    private const int PageSamples = 300;
    private const int SampleBytes = 6;
    private const int PageDigits = PageSamples * SampleBytes * 2;
    private const int MostHeaderLines = 200;

    private readonly SampleSink _sink;
    private readonly ReadContext _context;
    private readonly CalendarClock _clock;
    private readonly Dictionary<string, string> _header = new(StringComparer.OrdinalIgnoreCase);
    private readonly byte[] _page = new byte[PageSamples * SampleBytes];
    private (double Gain, double Offset)[] _calibration = [];
    private long _wholePages;
    private long _damagedPages;

    private GeneActivBinDecoder(SampleSink sink, ReadContext context) =>
        (_sink, _context, _clock) = (sink, context, new CalendarClock(sink.Facts, isDayFirst: true));

    private static ReadOnlySpan<byte> PageStart => "Recorded Data"u8;

    private static ReadOnlySpan<byte> PageTime => "Page Time:"u8;

    public static bool Recognises(ReadOnlySpan<byte> head) => TextContent.DecodeLines(head[..Math.Min(head.Length, 64)]) is ["Device Identity", ..];

    public static void Decode(InputFile file, SampleSink sink, ReadContext context)
    {
        using Stream text = TextContent.Open(file);
        var lines = new LineReader(new ByteReader(text), context);
        var decoder = new GeneActivBinDecoder(sink, context);
        decoder.ReadHeader(lines);
        decoder.ReadPages(lines);
    }

    private static int Signed12Bits(int value) => value << 20 >> 20;

    private void ReadHeader(LineReader lines)
    {
        while (lines.Number < MostHeaderLines && lines.TryRead(out ReadOnlySpan<byte> line) && !line.StartsWith(PageStart))
        {
            HeaderValues.AddPair(_header, Encoding.Latin1.GetString(line));
        }

        _calibration = [.. "xyz".Select(axis => (Required($"{axis} gain", HeaderValues.Positive), Required($"{axis} offset", HeaderValues.Number)))];
        FileFacts facts = _sink.Facts;
        (facts.Format, facts.HasDeviceScale, facts.IdleFill) = ("geneactiv-bin", true, IdleFill.Never);
        facts.NominalRateHz = Required("Measurement Frequency", HeaderValues.Positive);
        facts.UtcOffset = TimeZones.ParseOffset(_header.GetValueOrDefault("Time Zone"));
        facts.RangeG = HeaderValues.Positive(_header.GetValueOrDefault("Accelerometer Range")?.Split(' ')[^1]);
    }

    private double Required(string name, Func<string?, double?> read) =>
        read(_header.GetValueOrDefault(name)) ?? throw _context.Reject($"its GENEActiv header lacks a valid '{name}'. Extract it from the device again.");

    private void ReadPages(LineReader lines)
    {
        (double timeS, bool isInPage) = (double.NaN, true);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (line.StartsWith(PageStart))
            {
                NoteDamage(when: isInPage);
                (timeS, isInPage) = (double.NaN, true);
            }
            else if (line.StartsWith(PageTime))
            {
                timeS = DateTimeCell.TryRead(line[PageTime.Length..].Trim((byte)' '), out DateTimeCell cell) && cell.Date is not null && _clock.TryRead(cell, out double readS) ? readS : double.NaN;
            }
            else if (line.Length >= PageDigits)
            {
                NoteDamage(when: !TryAddPage(line.TrimEnd((byte)' '), timeS));
                (timeS, isInPage) = (double.NaN, false);
            }
        }

        _sink.Facts.IsCutOff = isInPage || _wholePages + _damagedPages < HeaderValues.Number(_header.GetValueOrDefault("Number of Pages"));
        if (_damagedPages > 0)
        {
            _context.Warn($"{_damagedPages} of {_wholePages + _damagedPages} pages are damaged and were left out.");
        }
    }

    private void NoteDamage(bool when)
    {
        if (when)
        {
            _damagedPages++;
            _sink.MarkLoss(GapReasons.DamagedData);
        }
    }

    private bool TryAddPage(ReadOnlySpan<byte> digits, double timeS)
    {
        if (double.IsNaN(timeS) || digits.Length != PageDigits || Convert.FromHexString(digits, _page, out _, out _) != OperationStatus.Done)
        {
            return false;
        }

        for (int start = 0; start < _page.Length; start += SampleBytes)
        {
            ReadOnlySpan<byte> sample = _page.AsSpan(start, SampleBytes);
            _sink.Add(
                timeS,
                InG(0, (sample[0] << 4) | (sample[1] >> 4)),
                InG(1, (sample[1] << 8) | sample[2]),
                InG(2, (sample[3] << 4) | (sample[4] >> 4)));
        }

        _wholePages++;
        return true;
    }

    private double InG(int axis, int bits) => ((Signed12Bits(bits) * 100) - _calibration[axis].Offset) / _calibration[axis].Gain;
}

using System.Buffers.Text;
using System.IO.Compression;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Pipeline.Simulation;

/// <summary>Writes samples as <c>time_s,acc_x,acc_y,acc_z</c>, in seconds and g with four decimals.</summary>
internal static class SampleCsv
{
    public const int StepsPerG = 10_000;

    private const int Decimals = 4;
    private const int LongestRowBytes = 4 * 24;

    /// <summary>Leaves <paramref name="destination"/> open.</summary>
    public static void Write(IEnumerable<SampleBlock> blocks, Stream destination, bool gzip = false)
    {
        using Stream? compressor = gzip ? new GZipStream(destination, CompressionLevel.Fastest, leaveOpen: true) : null;
        Stream output = compressor ?? destination;
        output.Write("time_s,acc_x,acc_y,acc_z\n"u8);
        byte[] text = [];
        foreach (SampleBlock block in blocks)
        {
            if (text.Length < block.Length * LongestRowBytes)
            {
                text = new byte[block.Length * LongestRowBytes];
            }

            output.Write(text, 0, FormatRows(block, text));
        }
    }

    private static int FormatRows(SampleBlock block, Span<byte> text)
    {
        ReadOnlySpan<double> x = block.X.Span, y = block.Y.Span, z = block.Z.Span;
        int length = 0;
        for (int i = 0; i < x.Length; i++)
        {
            length += FormatCell(block.StartS + (i / block.RateHz), ',', text[length..]);
            length += FormatCell(x[i], ',', text[length..]);
            length += FormatCell(y[i], ',', text[length..]);
            length += FormatCell(z[i], '\n', text[length..]);
        }

        return length;
    }

    /// <summary>Goes through whole numbers, since a week has 240 million cells and formatting doubles is slow.</summary>
    private static int FormatCell(double value, char end, Span<byte> text)
    {
        long steps = (long)Math.Round(value * StepsPerG);
        text[0] = (byte)'-';
        int length = steps < 0 ? 1 : 0;
        (long whole, long fraction) = Math.DivRem(Math.Abs(steps), StepsPerG);
        Utf8Formatter.TryFormat(whole, text[length..], out int digits);
        length += digits;
        text[length] = (byte)'.';
        for (int place = Decimals; place > 0; place--, fraction /= 10)
        {
            text[length + place] = (byte)('0' + (fraction % 10));
        }

        text[length + Decimals + 1] = (byte)end;
        return length + Decimals + 2;
    }
}

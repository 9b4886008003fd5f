using System.Globalization;
using System.Text.RegularExpressions;
using GaitFunctions.Recordings.Delimited;

namespace GaitFunctions.Recordings.Wfdb;

/// <summary>The <c>.hea</c> file of a PhysioNet record: one line on the record, then one on each signal.</summary>
/// <param name="RateHz">Frames a second.</param>
/// <param name="Frames">The length of the record, if stated.</param>
/// <param name="Start">Known only if the header gives both a time and a date.</param>
/// <param name="Signals">In the order in which a frame stores them.</param>
internal sealed partial record WfdbHeader(double RateHz, long? Frames, DateTime? Start, IReadOnlyList<WfdbSignal> Signals)
{
    private const double DefaultRateHz = 250;

    /// <summary>Null if the text is no WFDB header.</summary>
    public static WfdbHeader? Parse(ReadOnlySpan<byte> head)
    {
        string[] lines = [.. TextContent.DecodeLines(head).Where(line => !line.StartsWith('#'))];
        if (lines.Length < 2 || Fields(lines[0]) is not [_, var signalCount, .. var rest] || Integer(signalCount) is not (> 0 and var count)
            || count >= lines.Length)
        {
            return null;
        }

        WfdbSignal[] signals = [.. lines.Skip(1).Take((int)count).Select(ParseSignal).OfType<WfdbSignal>()];
        bool hasStart = DateTime.TryParseExact(
            string.Join(' ', rest.Skip(2)),
            ["H:m:s d/M/yyyy", "H:m:s.FFFFFFF d/M/yyyy"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime start);
        return signals.Length < count ? null : new WfdbHeader(
            HeaderValues.Number(rest.ElementAtOrDefault(0)?.Split('/')[0]) ?? DefaultRateHz,
            Integer(rest.ElementAtOrDefault(1)) is > 0 and var frames ? frames : null,
            hasStart ? start : null,
            signals);
    }

    private static string[] Fields(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    private static long? Integer(string? text) => long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value : null;

    /// <summary>The fields are file, format, gain(baseline)/unit, resolution, zero, first value, checksum, block size and description.</summary>
    private static WfdbSignal? ParseSignal(string line)
    {
        string[] fields = Fields(line);
        if (fields.Length < 2 || !DataFileName().IsMatch(fields[0]) || FormatField().Match(fields[1]) is not { Success: true } format)
        {
            return null;
        }

        Match gain = GainField().Match(fields.ElementAtOrDefault(2) ?? "");
        return new WfdbSignal(fields[0], format.Groups["format"].Value, string.Join(' ', fields.Skip(8)))
        {
            ByteOffset = Integer(format.Groups["offset"].Value) ?? 0,
            Gain = HeaderValues.Number(gain.Groups["gain"].Value) is { } value and not 0 ? value : null,
            Baseline = Integer(gain.Groups["baseline"].Value) ?? Integer(fields.ElementAtOrDefault(4)) ?? 0,
            Unit = gain.Groups["unit"] is { Length: > 0 } unit ? unit.Value : null,
            Checksum = Integer(fields.ElementAtOrDefault(6)),
        };
    }

    [GeneratedRegex(@"^[^/\\:,;]+\.[A-Za-z]\w*$")]
    private static partial Regex DataFileName();

    [GeneratedRegex(@"^(?<format>\d+(x\d+)?(:\d+)?)(\+(?<offset>\d+))?$")]
    private static partial Regex FormatField();

    [GeneratedRegex(@"^(?<gain>[^(/]*)(\((?<baseline>-?\d+)\))?(/(?<unit>.*))?$")]
    private static partial Regex GainField();
}

/// <summary>One channel of a record, whose physical value is (stored − baseline) / gain.</summary>
/// <param name="FileName">The data file that holds it.</param>
/// <param name="Format">The storage format, with any multiplier and skew.</param>
/// <param name="Description">What it measures.</param>
internal sealed record WfdbSignal(string FileName, string Format, string Description)
{
    public long ByteOffset { get; init; }

    /// <summary>Null for an uncalibrated signal.</summary>
    public double? Gain { get; init; }

    public long Baseline { get; init; }

    public string? Unit { get; init; }

    /// <summary>The sum of the stored values, in 16 bits.</summary>
    public long? Checksum { get; init; }
}

using System.Text.RegularExpressions;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.Columns;

/// <summary>What a column's name says, so that <c>Acc X (m/s²)</c>, <c>accX</c> and <c>x_acc</c> all mean the same.</summary>
/// <param name="Words">The lower-case words other than the axis and the unit.</param>
/// <param name="Axis">0 to 2 for x, y and z; 3 to 5 for vertical, mediolateral and anteroposterior.</param>
/// <param name="Unit">The unit, from brackets or a suffix.</param>
internal sealed partial record ColumnName(IReadOnlyList<string> Words, int? Axis, string? Unit)
{
    private static readonly string[] TrunkWords = ["back", "lowerback", "lowback", "lumbar", "lb", "trunk", "waist", "sacrum", "pelvis"];
    private static readonly string[] AccelerationWords = ["a", "acl", "f", "gf", "force", "gforce", "xl"];
    private static readonly string[] TimeWords =
    [
        "t", "ts", "date", "epoch", "unix", "utc", "elapsed", "seconds", "secs", "sec", "s", "ms", "millis", "micros",
        "nanos", "zeit", "tid", "tijd", "temps", "tiempo",
    ];

    /// <summary>Other sensors, and acceleration that has been processed: without gravity, turned to the earth's frame, or summarised.</summary>
    private static readonly string[] ForeignStems =
        ["gyr", "mag", "compass", "rot", "angular", "angle", "quat", "euler", "orient", "pos", "veloc", "grav", "linear", "user", "free", "std", "mean", "jerk"];

    public bool IsTime =>
        Words.Any(word => TimeWords.Contains(word) || word.Contains("time", StringComparison.Ordinal))
            && !Words.Any(word => word.EndsWith("zone", StringComparison.Ordinal));

    /// <summary>How likely the column is to be raw acceleration of the trunk; 0 if it cannot be.</summary>
    public int AccelerationRank
    {
        get
        {
            if (Words.Any(word => ForeignStems.Any(stem => word.StartsWith(stem, StringComparison.Ordinal)))
                || (Unit is { } unit && ForeignUnit().IsMatch(unit)))
            {
                return 0;
            }

            string[] others = [.. Words.Where(word => !IsAccelerationWord(word))];
            bool isAcceleration = others.Length < Words.Count || AccelerationUnits.FromLabel(Unit) is not null;
            return (isAcceleration, others) switch
            {
                (true, _) when others.Any(TrunkWords.Contains) => 6,
                (true, []) => 5,

                // Shimmer's wide-range sensor; its low-noise one clips at 2 g, which heel strikes exceed.
                (true, _) when others.Contains("wr") => 4,
                (true, _) => 3,
                (false, []) => 2,
                _ => 1,
            };
        }
    }

    public static ColumnName Parse(string name, string? unit = null)
    {
        Match suffix = UnitSuffix().Match(name);
        if (suffix.Success)
        {
            (unit, name) = (unit ?? suffix.Groups["unit"].Value.Trim(), name[..suffix.Index]);
        }

        List<string> words = [.. Word().Matches(name).SelectMany(word => Unglue(word.Value.ToLowerInvariant()))];
        int at = words.FindLastIndex(word => AxisOf(word) is not null);
        int? axis = at < 0 ? null : AxisOf(words[at]);
        return new ColumnName([.. words.Where((word, index) => index != at && word != "axis")], axis, unit);
    }

    private static bool IsAccelerationWord(string word) =>
        word.StartsWith("acc", StringComparison.Ordinal) || word.StartsWith("acel", StringComparison.Ordinal) || AccelerationWords.Contains(word);

    private static int? AxisOf(string word) => word switch
    {
        "x" => 0,
        "y" => 1,
        "z" => 2,
        "v" or "vt" or "vertical" or "is" => 3,
        "ml" or "mediolateral" => 4,
        "ap" or "pa" or "anteroposterior" => 5,
        _ => null,
    };

    private static string[] Unglue(string word) => GluedAxis().Match(word) is { Success: true } glued
        ? [glued.Groups["sensor"].Value, glued.Groups["axis"].Value]
        : [word];

    [GeneratedRegex(@"\s*(?:\((?<unit>.*)\)|\[(?<unit>.*)\])\s*$|(?<=.)[\s_/,-]+(?<unit>m?g|m[/_]?s\^?-?[2²]|mps2|m/s/s|[mnuµμ]?s|sec|seconds|(?:milli|micro|nano)s(?:econds)?|min|dps)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitSuffix();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+")]
    private static partial Regex Word();

    [GeneratedRegex("^(?:(?<sensor>[afgmw]|gf|acl|acc[a-z]*|gyr[a-z]*|mag[a-z]*)(?<axis>[xyz])|(?<axis>[xyz])(?<sensor>g|axis|acc[a-z]*|gyr[a-z]*|mag[a-z]*))$")]
    private static partial Regex GluedAxis();

    [GeneratedRegex("deg|rad|dps|°|gauss|flux|^[uµμm]T$|^[uµμm]?V$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ForeignUnit();
}

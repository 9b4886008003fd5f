using GaitFunctions.Recordings.Delimited;

namespace GaitFunctions.Recordings.Shimmer;

/// <summary>The export of Shimmer's Consensys. Its rows of names and units say all that is needed.</summary>
internal static class ShimmerCsv
{
    public static TextDialect? Recognise(TextHead head) =>
        head.Header is { } header && header.Cells.Any(cell => cell.Text.Contains("Accel_WR_X", StringComparison.Ordinal) || cell.Text.Contains("Accel_LN_X", StringComparison.Ordinal))
            ? new TextDialect("shimmer-csv") { IdleFill = IdleFill.Never }
            : null;
}

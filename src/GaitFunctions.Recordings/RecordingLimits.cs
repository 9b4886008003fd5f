namespace GaitFunctions.Recordings;

/// <summary>The bounds past which a file is refused. Each lies above a 30-day recording.</summary>
internal static class RecordingLimits
{
    /// <summary>Applies both as stored and after decompression.</summary>
    public const long FileBytes = 64L << 30;

    public const int DecompressionRatio = 200;

    /// <summary>Days of idle sleep compress far beyond the ratio, so any file may expand to this size.</summary>
    public const long FreelyDecompressedBytes = 256L << 20;

    public const int LineBytes = 64 << 10;

    public const int Columns = 1000;

    public const int DurationDays = 90;

    public const double LowestRateHz = 20;

    public const double HighestRateHz = 10_000;

    /// <summary>A row group is decoded whole, so its size bounds the memory.</summary>
    public const int ParquetRowGroupRows = 10_000_000;

    public const int ListedGaps = 1000;

    public const int ListedWarnings = 50;

    /// <summary>Whether a true rate meets a nominal one, given that devices run up to 3% slow.</summary>
    public static bool Reaches(double rateHz, double nominalHz) => rateHz >= 0.97 * nominalHz;
}

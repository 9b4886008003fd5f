namespace GaitFunctions.Recordings.Packets;

/// <summary>The constants and limits of the packet format, which docs/gateways.md lays out byte by byte.</summary>
internal static class PacketLayout
{
    public const byte Version = 1;

    /// <summary>The signature, version, flags and length, after which come the three ids in every version.</summary>
    public const int PrefixBytes = 12;

    /// <summary>The fields between the ids and the samples.</summary>
    public const int FieldBytes = 50;

    /// <summary>With 8-byte values this still fits the 256 KB event of the Basic tier.</summary>
    public const int MaxSamples = 8192;

    public const int MaxBytes = PrefixBytes + (3 * (1 + byte.MaxValue)) + FieldBytes + (MaxSamples * 3 * sizeof(double));

    /// <summary>Ten packets a second for more than three months.</summary>
    public const int MaxSequence = 99_999_999;

    public const double MinRateHz = 1;
    public const double MaxRateHz = 10_000;
    public const double MaxAccelerationG = 1000;

    /// <summary>Seconds from 1970 to 2200, which bounds both the origin and the start.</summary>
    public const double MaxTimeS = 7_258_118_400;

    public const int MaxUtcOffsetMinutes = 14 * 60;

    public static ReadOnlySpan<byte> Signature => "GAITPK"u8;
}

[Flags]
internal enum PacketMarks : byte
{
    None = 0,
    Last = 1,
    FollowsBreak = 2,
    Prepared = 4,
    All = Last | FollowsBreak | Prepared,
}

/// <summary>What a packet's origin counts from.</summary>
internal enum PacketClock : byte
{
    Undated = 0,
    WallClock = 1,
    Utc = 2,
}

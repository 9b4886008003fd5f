using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace GaitFunctions.Recordings.Axivity;

/// <summary>One 512-byte data block of a CWA file, as Open Movement's <c>cwa.h</c> lays it out.</summary>
internal readonly ref struct CwaBlock(ReadOnlySpan<byte> bytes)
{
    public const int Bytes = 512;

    private const int DataStart = 30;
    private const int DataBytes = 480;

    private readonly ReadOnlySpan<byte> bytes = bytes;

    public bool IsData => bytes.StartsWith("AX"u8) && Word(2) == Bytes - 4;

    /// <summary>The words of a sound block add up to zero.</summary>
    public bool HasValidChecksum
    {
        get
        {
            int sum = 0;
            foreach (ushort word in MemoryMarshal.Cast<byte, ushort>(bytes))
            {
                sum += word;
            }

            return (ushort)sum == 0;
        }
    }

    public uint Sequence => BinaryPrimitives.ReadUInt32LittleEndian(bytes[10..]);

    /// <summary>The number of axes in the high half, and the bytes of each in the low half, with 0 for packed.</summary>
    public byte Layout => bytes[25];

    public bool IsPacked => Layout == 0x30;

    /// <summary>0 for a layout that is not known.</summary>
    public int SampleBytes => Layout switch
    {
        0x30 => 4,
        0x32 => 6,
        0x62 => 12,
        0x92 => 18,
        _ => 0,
    };

    public int SampleCount => Word(28);

    public bool FitsItsSamples => SampleCount * SampleBytes <= DataBytes;

    /// <summary>The samples from the first acceleration value on. Where there is a gyroscope, its values come first.</summary>
    public ReadOnlySpan<byte> Acceleration => bytes[(SampleBytes > 6 ? DataStart + 6 : DataStart)..];

    public double NominalRateHz => 3200.0 / (1 << (15 - (bytes[24] & 0x0F)));

    public double RangeG => 16 >> (bytes[24] >> 6);

    public double CountsPerG => 256 << (Word(18) >> 13);

    /// <summary>The time of sample <see cref="TimedSample"/>, or null if it is no date.</summary>
    public DateTime? Time
    {
        get
        {
            int packed = BinaryPrimitives.ReadInt32LittleEndian(bytes[14..]);
            (int year, int month, int day) = (2000 + (packed >>> 26), (packed >> 22) & 0x0F, (packed >> 17) & 0x1F);
            (int hour, int minute, int second) = ((packed >> 12) & 0x1F, (packed >> 6) & 0x3F, packed & 0x3F);
            return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && hour < 24 && minute < 60 && second < 60
                ? new DateTime(year, month, day, hour, minute, second).AddTicks((long)(FractionS * TimeSpan.TicksPerSecond))
                : null;
        }
    }

    /// <summary>May lie outside the block. The stored index is moved back by the fraction for older readers, which is undone here.</summary>
    public int TimedSample => (short)Word(26) + (int)(FractionS * (int)NominalRateHz);

    /// <summary>Older firmware keeps the device number in this field, with the top bit clear.</summary>
    private double FractionS => Word(4) >= 0x8000 ? (Word(4) & 0x7FFF) / 32768.0 : 0;

    private int Word(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);
}

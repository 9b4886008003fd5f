using System.Buffers.Binary;
using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.Axivity;

/// <summary>Reads Axivity CWA, from the AX3 (packed or not) and the AX6.</summary>
internal sealed class CwaDecoder
{
    private readonly SampleSink sink;
    private readonly ReadContext context;
    private long soundBlocks;
    private long damagedBlocks;
    private uint nextSequence;
    private (long Sample, double TimeS) lastStamp;
    private double periodS;

    private CwaDecoder(SampleSink sink, ReadContext context) => (this.sink, this.context) = (sink, context);

    /// <summary>The header is the letters MD and a length that fills whole blocks.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) => head is [(byte)'M', (byte)'D', 0xFC, var high, ..] && high % 2 == 1;

    public static void Decode(InputFile file, SampleSink sink, ReadContext context)
    {
        (sink.Facts.Format, sink.Facts.HasDeviceScale, sink.Facts.IdleFill) = ("cwa", true, IdleFill.Never);
        using Stream content = file.OpenContent();
        var bytes = new ByteReader(content);
        bytes.Take(4 + BinaryPrimitives.ReadUInt16LittleEndian(bytes.Peek(4)[2..]));
        new CwaDecoder(sink, context).ReadBlocks(bytes);
    }

    private void ReadBlocks(ByteReader bytes)
    {
        ReadOnlySpan<byte> next;
        while ((next = bytes.Take(CwaBlock.Bytes)).Length == CwaBlock.Bytes)
        {
            var block = new CwaBlock(next);
            if (block is { IsData: true, HasValidChecksum: true, FitsItsSamples: true, Time: { } time })
            {
                Add(block, time);
            }
            else if (next.ContainsAnyExcept((byte)0, (byte)0xFF))
            {
                // Blank blocks are unwritten memory, not damage. Any loss among them shows in the sequence numbers.
                damagedBlocks++;
                sink.MarkLoss(GapReasons.DamagedData);
            }
        }

        sink.Facts.IsCutOff = !next.IsEmpty;
        if (damagedBlocks > 0)
        {
            context.Warn($"{damagedBlocks} of {soundBlocks + damagedBlocks} blocks are damaged and were left out.");
        }
    }

    private void Add(CwaBlock block, DateTime time)
    {
        if (block.SampleBytes == 0)
        {
            throw context.Reject($"its samples have the unknown layout 0x{block.Layout:X2}. Export it as CSV with the vendor's software.");
        }

        FileFacts facts = sink.Facts;
        DateTime origin = facts.ClockOrigin ??= time;
        facts.NominalRateHz = block.NominalRateHz;
        facts.RangeG ??= block.RangeG;
        if (soundBlocks++ > 0 && block.Sequence != nextSequence)
        {
            sink.MarkLoss(GapReasons.NoSamples);
        }

        nextSequence = block.Sequence + 1;
        double startS = StartS(block, (time - origin).TotalSeconds);
        if (block.IsPacked)
        {
            AddPacked(block, startS);
        }
        else
        {
            AddWide(block, startS);
        }
    }

    /// <summary>The timed sample may be a second from the block's first, a distance that the true rate covers 2% slower than the nominal.</summary>
    private double StartS(CwaBlock block, double timeS)
    {
        const double Smoothing = 0.2;
        double nominalS = 1 / block.NominalRateHz;
        long sample = sink.Count + block.TimedSample;
        double measuredS = (timeS - lastStamp.TimeS) / (sample - lastStamp.Sample);
        periodS = Math.Abs(periodS - nominalS) < 0.05 * nominalS ? periodS : nominalS;
        periodS = soundBlocks > 1 && Math.Abs(measuredS - nominalS) < 0.05 * nominalS ? double.Lerp(periodS, measuredS, Smoothing) : periodS;
        lastStamp = (sample, timeS);
        return timeS - (block.TimedSample * periodS);
    }

    /// <summary>Three signed 10-bit values, x lowest, under a 2-bit exponent that they share.</summary>
    private void AddPacked(CwaBlock block, double startS)
    {
        double gPerCount = 1 / block.CountsPerG;
        for (ReadOnlySpan<byte> rest = block.Acceleration[..(4 * block.SampleCount)]; !rest.IsEmpty; rest = rest[4..])
        {
            int packed = BinaryPrimitives.ReadInt32LittleEndian(rest);
            double scale = (1 << (packed >>> 30)) * gPerCount;
            sink.Add(startS, (packed << 22 >> 22) * scale, (packed << 12 >> 22) * scale, (packed << 2 >> 22) * scale);
        }
    }

    private void AddWide(CwaBlock block, double startS)
    {
        (double gPerCount, int stride, int count) = (1 / block.CountsPerG, block.SampleBytes, block.SampleCount);
        ReadOnlySpan<byte> data = block.Acceleration;
        for (int sample = 0; sample < count; sample++)
        {
            ReadOnlySpan<byte> values = data.Slice(sample * stride, 6);
            sink.Add(
                startS,
                BinaryPrimitives.ReadInt16LittleEndian(values) * gPerCount,
                BinaryPrimitives.ReadInt16LittleEndian(values[2..]) * gPerCount,
                BinaryPrimitives.ReadInt16LittleEndian(values[4..]) * gPerCount);
        }
    }
}

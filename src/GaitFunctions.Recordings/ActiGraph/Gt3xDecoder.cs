using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using GaitFunctions.Recordings.Input;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.ActiGraph;

/// <summary>Reads ActiGraph GT3X: a zip archive of <c>info.txt</c> and either <c>log.bin</c> or the older <c>activity.bin</c>.</summary>
internal static class Gt3xDecoder
{
    private const int LocalHeaderBytes = 30;
    private const int MostEntries = 100;

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("PK\x03\x04"u8);

    public static void Decode(InputFile file, SampleSink sink, ReadContext context)
    {
        (sink.Facts.Format, sink.Facts.HasDeviceScale) = ("gt3x", true);
        using Stream content = file.OpenSeekableContent();
        using ZipArchive? archive = TryOpenArchive(content);
        if (archive is null)
        {
            Salvage(content, file, sink, context);
            return;
        }

        if (archive.GetEntry("info.txt") is not { } infoEntry || (archive.GetEntry("log.bin") ?? archive.GetEntry("activity.bin")) is not { } dataEntry)
        {
            throw NotGt3x(context);
        }

        using Stream infoText = OpenEntry(infoEntry, file, context);
        var info = new Gt3xInfo(infoText);
        (sink.Facts.NominalRateHz, sink.Facts.UtcOffset, sink.Facts.RangeG) = (info.RateHz, info.UtcOffset, info.RangeG);
        if (archive.GetEntry("calibration.json") is not null)
        {
            context.Warn(
                $"The factory calibration in calibration.json was not applied, only the nominal scale. If the samples were stored without it, export calibrated CSV instead.");
        }

        using Stream data = OpenEntry(dataEntry, file, context);
        if (dataEntry.Name == "log.bin")
        {
            new Gt3xLogReader(info, sink, context).ReadAll(new ByteReader(data));
        }
        else if (ReadActivity(new ByteReader(data), info, sink, context) != dataEntry.Crc32)
        {
            throw context.Reject($"its activity.bin fails the archive's checksum, so it is damaged. Copy or download the file again.");
        }
    }

    private static InputRejectedException NotGt3x(ReadContext context) =>
        context.Reject($"it is a zip archive or workbook, but no whole GT3X file with raw data. Unpack it, save it as CSV, or copy it again.");

    /// <summary>Null if the index at the end of the archive is missing or damaged.</summary>
    private static ZipArchive? TryOpenArchive(Stream content)
    {
        try
        {
            var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);

            // The index is only parsed when it is first asked for.
            _ = archive.Entries;
            return archive;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return null;
        }
    }

    private static Stream OpenEntry(ZipArchiveEntry entry, InputFile file, ReadContext context)
    {
        try
        {
            return file.Limit(entry.Open());
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw context.Reject($"its {entry.Name} is damaged or encrypted. Copy or download the file again.", error);
        }
    }

    /// <summary>The log comes first in the archive and states its own scale, so it can be read with all that follows it missing.</summary>
    private static void Salvage(Stream content, InputFile file, SampleSink sink, ReadContext context)
    {
        Span<byte> header = stackalloc byte[LocalHeaderBytes + "log.bin"u8.Length];
        content.Position = 0;
        for (int entry = 0; entry < MostEntries && content.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length && Recognises(header); entry++)
        {
            int nameLength = BinaryPrimitives.ReadUInt16LittleEndian(header[26..]);
            content.Position += LocalHeaderBytes + nameLength + BinaryPrimitives.ReadUInt16LittleEndian(header[28..]) - header.Length;
            if (header.EndsWith("log.bin"u8))
            {
                bool isStored = BinaryPrimitives.ReadUInt16LittleEndian(header[8..]) == 0;
                using Stream log = file.Limit(isStored ? content : new DeflateStream(content, CompressionMode.Decompress));
                new Gt3xLogReader(new Gt3xInfo(null), sink, context).ReadAll(new ByteReader(log));
                sink.Facts.IsCutOff = true;
                return;
            }

            content.Position += BinaryPrimitives.ReadUInt32LittleEndian(header[18..]);
        }

        throw NotGt3x(context);
    }

    /// <summary>The older format is one unbroken run of samples with no clock. Returns its CRC-32.</summary>
    private static uint ReadActivity(ByteReader bytes, Gt3xInfo info, SampleSink sink, ReadContext context)
    {
        const int ChunkBytes = 128 * PackedSamples.BytesPerPair;
        const double CountsPerG = 341;
        double rateHz = info.RateHz ?? throw context.Reject($"its info.txt states no sample rate. Download it from the device again.");
        (sink.Facts.ClockOrigin, sink.Facts.IdleFill) = (info.Start, IdleFill.Usual);
        sink.Facts.RangeG ??= 6;
        var checksum = new Crc32();
        for (ReadOnlySpan<byte> chunk; !(chunk = bytes.Take(ChunkBytes)).IsEmpty;)
        {
            checksum.Append(chunk);
            double timeS = sink.Count / rateHz;
            for (int sample = 0; sample < PackedSamples.CountIn(chunk.Length); sample++)
            {
                (int x, int y, int z) = PackedSamples.Read(chunk, sample);
                sink.Add(timeS, x / CountsPerG, y / CountsPerG, z / CountsPerG);
            }
        }

        return checksum.GetCurrentHashAsUInt32();
    }
}

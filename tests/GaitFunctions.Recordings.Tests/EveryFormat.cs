using System.IO.Compression;
using System.Text;
using GaitFunctions.Recordings.Tests.Parquet;
using GaitFunctions.TestSupport.DeviceFiles;
using Parquet.Schema;

namespace GaitFunctions.Recordings.Tests;

/// <summary>The same walk as a file of each format.</summary>
public static class EveryFormat
{
    internal static readonly (double X, double Y, double Z)[] Samples = Walk.Samples(1200);

    private static readonly (string Header, byte[] Data) Wfdb = WfdbWriter.Record("walk", Samples, 100);

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["walk.csv"] = Encoding.UTF8.GetBytes(Walk.Csv(Samples)),
        ["walk.csv.gz"] = Walk.Gzip(Walk.Csv(Samples)),
        ["utf16.txt"] = Encoding.Unicode.GetBytes(Walk.Text("time\tx\ty\tz", Samples, (i, s) => $"{Walk.Start.AddMilliseconds(10 * i):dd.MM.yyyy HH:mm:ss,fff}\t{s.X:F3}\t{s.Y:F3}\t{s.Z:F3}")),
        ["packed.cwa"] = CwaWriter.ToBytes(Samples, Walk.Start),
        ["ax6.cwa"] = CwaWriter.ToBytes(Samples, Walk.Start, 100, CwaLayout.Ax6),
        ["geneactiv.bin"] = Encoding.UTF8.GetBytes(GeneActivWriter.Bin(Samples, Walk.Start, 100)),
        ["geneactiv.csv"] = Encoding.UTF8.GetBytes(GeneActivWriter.Csv(Samples, Walk.Start, 100)),
        ["actilife.csv"] = Encoding.UTF8.GetBytes(ActiGraphWriter.Csv(Samples, Walk.Start, 100)),
        ["stored.gt3x"] = ActiGraphWriter.Archive("log.bin", ActiGraphWriter.Log(Samples, Walk.Start, 100), Walk.Start, 100),
        ["deflated.gt3x"] = ActiGraphWriter.Archive("log.bin", ActiGraphWriter.Log(Samples, Walk.Start, 100, isPacked: true), Walk.Start, 100, CompressionLevel.Optimal),
        ["older.gt3x"] = ActiGraphWriter.Archive("activity.bin", ActiGraphWriter.Activity(Samples), Walk.Start, 100),
        ["walk.hea"] = Encoding.UTF8.GetBytes(Wfdb.Header),
        ["walk.dat"] = Wfdb.Data,
        ["walk.parquet"] = ParquetFile.Of(Samples, new DataField<double>("time_s"), row => row / 100.0),
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    internal static byte[] Bytes(string name) => [.. Files[name]];

    /// <summary>The named file with other content, beside all the others.</summary>
    internal static RecordingSource Source(string name, Func<Stream> open) =>
        new(name, open, other => Files.TryGetValue(other, out byte[]? bytes) ? new MemoryStream(bytes) : null);

    internal static RecordingSource Source(string name, byte[] bytes) => Source(name, () => new MemoryStream(bytes));
}

using System.Globalization;
using System.IO.Compression;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Recordings.Delimited;

/// <summary>Reads a clean comma-separated file whole: an optional time in seconds, then x, y and z.</summary>
internal static class PlainCsvReader
{
    public static RecordingSummary Read(RecordingSource source, ReadOptions options, Action<SampleBlock> onBlock, Action<double>? onProgress, CancellationToken cancellationToken)
    {
        using Stream file = source.Open();
        bool gzip = file.ReadByte() == 0x1F;
        file.Position = 0;
        using var text = new StreamReader(gzip ? new GZipStream(file, CompressionMode.Decompress) : file);
        string[] names = (text.ReadLine() ?? throw Reject("the file is empty.")).Split(',');
        int first = names[0].StartsWith("time", StringComparison.OrdinalIgnoreCase) ? 1 : 0;
        List<double>[] columns = [.. Enumerable.Range(0, 3 + first).Select(_ => new List<double>())];
        for (int line = 2; text.ReadLine() is { } row; line++)
        {
            string[] cells = row.Split(',');
            for (int c = 0; c < columns.Length; c++)
            {
                columns[c].Add(c < cells.Length && double.TryParse(cells[c], CultureInfo.InvariantCulture, out double value) ? value : throw Reject($"line {line} is not numeric."));
            }
        }

        int count = columns[0].Count > 1 ? columns[0].Count : throw Reject("the file holds no samples.");
        List<double> times = first == 1 ? columns[0] : [.. Enumerable.Range(0, count).Select(i => i / (options.RateHz ?? throw Reject("there is no time column; give --rate.")))];
        double typicalStep = times.Zip(times.Skip(1), (a, b) => b - a).Order().ElementAt((count - 1) / 2);
        double gravity = Enumerable.Range(0, count).Select(i => Math.Sqrt(columns.Skip(first).Sum(c => c[i] * c[i]))).Order().ElementAt(count / 2);
        double perG = options.UnitsPerG ?? gravity switch { > 0.6 and < 1.7 => 1, > 6 and < 17 => 9.80665, > 800 and < 1300 => 1000, _ => throw Reject("the values look like raw counts; give --units.") };
        double[][] axes = [.. columns.Skip(first).Select(c => c.Select(value => value / perG).ToArray())];
        List<RecordingGap> gaps = [];
        double rateHz = 1 / typicalStep;
        for (int start = 0, end = 1; end <= count; end++)
        {
            if (end < count && times[end] - times[end - 1] < 5 * typicalStep)
            {
                continue;
            }

            rateHz = end - start > 1 ? Math.Round((end - start - 1) / (times[end - 1] - times[start]), 4) : rateHz;
            for (int at = start; at < end; at += 4096)
            {
                cancellationToken.ThrowIfCancellationRequested();
                int n = Math.Min(4096, end - at);
                onBlock(new(times[start] - times[0] + ((at - start) / rateHz), rateHz, at == start, axes[0].AsMemory(at, n), axes[1].AsMemory(at, n), axes[2].AsMemory(at, n)));
                onProgress?.Invoke((at + n) / (double)count);
            }

            if (end < count)
            {
                gaps.Add(new(times[end - 1] - times[0] + (1 / rateHz), times[end] - times[0], "no samples"));
            }

            start = end;
        }

        return new()
        {
            Format = "csv",
            RateHz = rateHz,
            Samples = count,
            DurationS = times[^1] - times[0] + (1 / rateHz),
            Columns = names[..columns.Length],
            Units = perG switch { 1 => "g", 1000 => "mg", 9.80665 => "m/s2", _ => "counts" },
            MeanG = [.. axes.Select(axis => axis.Average())],
            Gaps = gaps,
        };

        InputRejectedException Reject(string cause) => new($"{source.Name}: {cause}");
    }
}

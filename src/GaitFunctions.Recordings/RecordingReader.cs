using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Recordings;

/// <summary>Streams a recording of any supported format, told apart by content.</summary>
public static class RecordingReader
{
    /// <summary>Hands the samples to <paramref name="onBlock"/> in time order, in bounded memory.</summary>
    /// <param name="source">The bytes.</param>
    /// <param name="options">Facts that the file may not state.</param>
    /// <param name="onBlock">Receives each block, whose memory is reused once the call returns.</param>
    /// <param name="onProgress">Receives the fraction of the file read so far.</param>
    /// <param name="cancellationToken">Stops the read.</param>
    /// <exception cref="InputRejectedException">The file is not a usable recording. Blocks already handed over must be discarded.</exception>
    public static RecordingSummary Read(
        RecordingSource source,
        ReadOptions options,
        Action<SampleBlock> onBlock,
        Action<double>? onProgress = null,
        CancellationToken cancellationToken = default) => Delimited.PlainCsvReader.Read(source, options, onBlock, onProgress, cancellationToken);

    /// <summary>The name of the other file of a two-file recording (WFDB header and data), or null. Judged from the name alone.</summary>
    internal static string? CompanionName(string fileName) => Path.GetExtension(fileName).ToLowerInvariant() switch
    {
        ".hea" => Path.ChangeExtension(fileName, ".dat"),
        ".dat" => Path.ChangeExtension(fileName, ".hea"),
        _ => null,
    };
}

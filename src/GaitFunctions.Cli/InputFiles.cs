using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Wfdb;

namespace GaitFunctions.Cli;

/// <summary>A recording on disk.</summary>
/// <param name="Path">Where it is. For a two-file recording this is the header; <see cref="RecordingReader.CompanionName"/> gives the other.</param>
/// <param name="Name">Its file name, with folders before it only where two files of the participant would otherwise share a name.</param>
/// <param name="Participant">Whose it is.</param>
internal sealed record InputFile(string Path, string Name, string Participant);

/// <summary>Turns the PATH arguments into recordings and their participants.</summary>
internal static class InputFiles
{
    private const int MaxFolderDepth = 16;

    /// <summary>Lists the recordings in a stable order. <paramref name="onSkipped"/> hears of each document passed over in a folder.</summary>
    /// <exception cref="InputRejectedException">A path does not exist, or there is no recording at all.</exception>
    public static IReadOnlyList<InputFile> Find(IEnumerable<string> paths, string? participant, Action<string> onSkipped)
    {
        InputFile[] files = [.. paths.SelectMany(path => Expand(path, onSkipped))
            .Select(file => file with { Path = HeaderOrSelf(file.Path), Participant = (participant ?? file.Participant).Normalize() })
            .DistinctBy(file => file.Path)];
        if (files.Length == 0)
        {
            throw new InputRejectedException("There are no recordings in the folders given. Check the paths.");
        }

        ILookup<string, InputFile> byParticipant = files.ToLookup(file => file.Participant);
        return [.. files.Select(file => file with { Name = DistinctName(file, byParticipant[file.Participant]) })];
    }

    private static IEnumerable<InputFile> Expand(string path, Action<string> onSkipped)
    {
        string full = Path.GetFullPath(path.Length > 0 ? path : throw new UsageException("A PATH is empty."));
        if (File.Exists(full))
        {
            yield return new InputFile(full, "", StemOf(full));
            yield break;
        }

        if (!Directory.Exists(full))
        {
            throw new InputRejectedException($"{path}: there is no such file or folder. Check the path.");
        }

        var everyFile = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MaxFolderDepth, IgnoreInaccessible = false };
        foreach (string file in Directory.EnumerateFiles(full, "*", everyFile).Order(StringComparer.Ordinal))
        {
            string[] parts = Path.GetRelativePath(full, file).Split(Path.DirectorySeparatorChar);
            if (parts.Any(part => part.StartsWith('.') || part == "__MACOSX"))
            {
                continue;
            }

            if (StudyDocuments.Includes(file))
            {
                onSkipped(string.Join('/', parts));
                continue;
            }

            yield return new InputFile(file, "", parts.Length > 1 ? parts[0] : StemOf(file));
        }
    }

    private static string StemOf(string path) => Path.GetFileName(path).TrimStart('.').Split('.')[0];

    private static string HeaderOrSelf(string path) => WfdbDecoder.HeaderName(path) is { } header && File.Exists(header) ? header : path;

    private static string DistinctName(InputFile file, IEnumerable<InputFile> ofParticipant)
    {
        static string Tail(string path, int parts) => string.Join('/', path.Split(Path.DirectorySeparatorChar).TakeLast(parts));

        int length = 1;
        while (ofParticipant.Any(other => other.Path != file.Path && Tail(other.Path, length) == Tail(file.Path, length)))
        {
            length++;
        }

        return Tail(file.Path, length);
    }
}

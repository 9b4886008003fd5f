namespace GaitFunctions.Recordings;

/// <summary>Where a recording's bytes come from.</summary>
/// <param name="Name">The file name, used in messages and to find a companion file.</param>
/// <param name="Open">Opens a new seekable stream at the first byte. It may be called more than once.</param>
/// <param name="OpenCompanion">Opens another file of the same folder by name, or gives null if there is none.</param>
public sealed record RecordingSource(string Name, Func<Stream> Open, Func<string, Stream?>? OpenCompanion = null)
{
    /// <summary>A recording on disk.</summary>
    public static RecordingSource FromFile(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        return new(Path.GetFileName(path), () => File.OpenRead(path), name =>
        {
            string companion = Path.Combine(folder, Path.GetFileName(name));
            return File.Exists(companion) ? File.OpenRead(companion) : null;
        });
    }
}

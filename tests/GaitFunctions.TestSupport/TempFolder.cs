namespace GaitFunctions.TestSupport;

/// <summary>A scratch folder that is deleted with its contents on disposal.</summary>
public sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("gait-test-").FullName;

    /// <summary>A path inside the folder, whose parent folders exist.</summary>
    public string PathOf(string relativePath)
    {
        string path = Path.Combine(Root, relativePath);
        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? Root);
        return path;
    }

    public string Write(string relativePath, string text)
    {
        string path = PathOf(relativePath);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

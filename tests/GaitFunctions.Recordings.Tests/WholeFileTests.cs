namespace GaitFunctions.Recordings.Tests;

public sealed class WholeFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = folder.PathOf("new/a.txt");
        WholeFile.WriteText(path, "first");
        await WholeFile.WriteAsync(path, file => file.WriteAsync("second"u8.ToArray()).AsTask());

        Assert.Throws<IOException>(() => WholeFile.Write(path, file =>
        {
            file.Write("third"u8);
            throw new IOException("The disk is full.");
        }));

        Assert.Equal("second", File.ReadAllText(path));
        Assert.Single(Directory.GetFiles(folder.PathOf("new")));
    }
}

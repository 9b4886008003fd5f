namespace GaitFunctions.Recordings.Input;

/// <summary>The files that one recording is read from: its own, and any companion that its format needs.</summary>
internal sealed class RecordingFiles : IDisposable
{
    private readonly RecordingSource _source;
    private readonly ReadContext _context;
    private readonly CancellationToken _cancellationToken;
    private readonly List<InputFile> _opened = [];

    public RecordingFiles(RecordingSource source, ReadContext context, CancellationToken cancellationToken)
    {
        _source = source;
        _context = context;
        _cancellationToken = cancellationToken;
        Main = Adopt(source.Open());
    }

    public InputFile Main { get; }

    /// <summary>The file that holds the samples.</summary>
    public InputFile Largest => _opened.MaxBy(file => file.StoredBytes) ?? Main;

    public InputFile? OpenCompanion(string? name) => name is not null && _source.OpenCompanion?.Invoke(name) is { } stream ? Adopt(stream) : null;

    public void ThrowIfStorageFailed() => _opened.ForEach(file => file.ThrowIfStorageFailed());

    public void Dispose() => _opened.ForEach(file => file.Dispose());

    private InputFile Adopt(Stream stream)
    {
        _opened.Add(new InputFile(stream, _context, _cancellationToken));
        return _opened[^1];
    }
}

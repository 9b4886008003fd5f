using System.Runtime.ExceptionServices;

namespace GaitFunctions.Recordings.Input;

/// <summary>
/// The caller's stream, which it does not own. It remembers any failure of the storage behind it, because libraries
/// wrap or swallow exceptions, and a fault worth retrying must never be blamed on the file.
/// </summary>
internal sealed class SourceStream(Stream storage, CancellationToken cancellationToken) : ReadOnlyStream
{
    private long position;
    private ExceptionDispatchInfo? failure;

    public override bool CanSeek => true;

    public override long Length { get; } = storage.Length;

    public long BytesRead { get; private set; }

    /// <summary>A damaged offset fails here rather than in the storage, where it would pass for an outage.</summary>
    public override long Position
    {
        get => position;
        set => position = value >= 0 ? value : throw new IOException("An offset in the file points before its start.");
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            cancellationToken.ThrowIfCancellationRequested();
            return position >= Length || buffer.IsEmpty ? 0 : ReadStorage(buffer);
        }
        catch (Exception error)
        {
            failure ??= ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    public void ThrowIfStorageFailed() => failure?.Throw();

    private int ReadStorage(Span<byte> buffer)
    {
        if (storage.Position != position)
        {
            storage.Position = position;
        }

        int count = storage.Read(buffer);
        position += count;
        BytesRead += count;
        return count > 0 ? count : throw new IOException($"The storage stopped after {position} of {Length} bytes.");
    }
}

namespace GaitFunctions.Recordings.Input;

/// <summary>Holds a decompressor to the limits of size, and turns damage that it finds into a rejection.</summary>
internal sealed class DecompressedStream(Stream decompressor, long fileBytes, ReadContext context, CancellationToken cancellationToken) : ReadOnlyStream
{
    private readonly long mostBytes =
        Math.Clamp(fileBytes * RecordingLimits.DecompressionRatio, RecordingLimits.FreelyDecompressedBytes, RecordingLimits.FileBytes);

    private long bytesRead;

    public override int Read(Span<byte> buffer)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int count;
        try
        {
            count = decompressor.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw context.Reject($"the compressed data is damaged, so none of it can be trusted. Copy or compress the file again.", error);
        }

        bytesRead += count;
        return bytesRead <= mostBytes
            ? count
            : throw context.Reject(
                $"it expands past the limit of {RecordingLimits.DecompressionRatio} times its size or {RecordingLimits.FileBytes >> 30} GB. If it is a real recording, unpack or divide it.");
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            decompressor.Dispose();
        }

        base.Dispose(disposing);
    }
}

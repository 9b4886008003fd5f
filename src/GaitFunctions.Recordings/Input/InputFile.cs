namespace GaitFunctions.Recordings.Input;

/// <summary>One stored file, whose content reads the same whether or not it is gzipped.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadBytes = 16 << 10;

    private readonly Stream _storage;
    private readonly SourceStream _source;
    private readonly ReadContext _context;
    private readonly CancellationToken _cancellationToken;
    private readonly Lazy<bool> _isGzip;
    private GzipContent? _gzip;
    private FileStream? _unpackedCopy;
    private SourceStream? _unpacked;

    /// <summary>Takes ownership of <paramref name="storage"/>.</summary>
    public InputFile(Stream storage, ReadContext context, CancellationToken cancellationToken)
    {
        _storage = storage;
        _source = new SourceStream(storage, cancellationToken);
        _context = context;
        _cancellationToken = cancellationToken;
        _isGzip = new(() => ReadStart(_source, GzipContent.Signature.Length).SequenceEqual(GzipContent.Signature));
    }

    public long StoredBytes => _source.Length;

    public double FractionRead => Math.Min(1, (_unpacked ?? _source).BytesRead / Math.Max(1.0, (_unpacked ?? _source).Length));

    /// <summary>Whether the content, once read to its end, turned out to be an unfinished gzip stream.</summary>
    public bool IsCutOff => _gzip is { IsCutOff: true };

    /// <summary>Whether stored bytes remain after the content has been read to its end.</summary>
    public bool HasUnreadGzip => _gzip is not null && _source.Position < _source.Length;

    /// <summary>The first bytes of the content, enough to tell its format.</summary>
    public byte[] ReadHead()
    {
        using Stream content = OpenContent();
        return ReadStart(content, HeadBytes);
    }

    /// <summary>The content from its first byte. Any stream opened earlier must no longer be read.</summary>
    public Stream OpenContent()
    {
        if (StoredBytes > RecordingLimits.FileBytes)
        {
            throw _context.Reject($"it is larger than the limit of {RecordingLimits.FileBytes >> 30} GB. Divide it into several recordings.");
        }

        bool isGzip = _isGzip.Value;
        _source.Position = 0;
        return isGzip ? Limit(_gzip = new GzipContent(_source)) : _source;
    }

    /// <summary>For formats with an index at the end. Gzipped content is unpacked to a temporary file.</summary>
    public Stream OpenSeekableContent()
    {
        Stream content = OpenContent();
        if (content.CanSeek)
        {
            return content;
        }

        using (content)
        {
            _unpackedCopy = new FileStream(Path.GetTempFileName(), FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
            content.CopyTo(_unpackedCopy);
            return _unpacked = new SourceStream(_unpackedCopy, _cancellationToken);
        }
    }

    /// <summary>Puts a decompressor of this file's bytes under the limits of size.</summary>
    public Stream Limit(Stream decompressor) => new DecompressedStream(decompressor, StoredBytes, _context, _cancellationToken);

    public void ThrowIfStorageFailed()
    {
        _source.ThrowIfStorageFailed();
        _unpacked?.ThrowIfStorageFailed();
    }

    public void Dispose()
    {
        _gzip?.Dispose();
        _unpacked?.Dispose();
        _unpackedCopy?.Dispose();
        _source.Dispose();
        _storage.Dispose();
    }

    private static byte[] ReadStart(Stream stream, int count)
    {
        byte[] start = new byte[count];
        return start[..stream.ReadAtLeast(start, count, throwOnEndOfStream: false)];
    }
}

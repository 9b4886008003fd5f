namespace GaitFunctions.Recordings.Input;

/// <summary>Looks ahead in a stream without copying. A span that it returns is valid until the next peek.</summary>
internal sealed class ByteReader(Stream stream)
{
    public const int Capacity = 512 << 10;

    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(Capacity);
    private int _start;
    private int _end;
    private bool _hasEnded;

    /// <summary>All buffered bytes: at least <paramref name="count"/> of them, unless the stream ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (_end - _start < count && !_hasEnded)
        {
            Refill(count);
        }

        return _buffer.AsSpan(_start, _end - _start);
    }

    public void Advance(int count) => _start += count;

    /// <summary>The next <paramref name="count"/> bytes, or fewer at the end of the stream.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        ReadOnlySpan<byte> ahead = Peek(count);
        count = Math.Min(count, ahead.Length);
        Advance(count);
        return ahead[..count];
    }

    private void Refill(int count)
    {
        _buffer.AsSpan(_start, _end - _start).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        _end += stream.ReadAtLeast(_buffer.AsSpan(_end), count - _end, throwOnEndOfStream: false);
        _hasEnded = _end < count;
    }
}

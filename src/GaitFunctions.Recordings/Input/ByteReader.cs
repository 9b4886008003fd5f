namespace GaitFunctions.Recordings.Input;

/// <summary>Looks ahead in a stream without copying. A span that it returns is valid until the next peek.</summary>
internal sealed class ByteReader(Stream stream)
{
    public const int Capacity = 512 << 10;

    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(Capacity);
    private int start;
    private int end;
    private bool hasEnded;

    /// <summary>All buffered bytes: at least <paramref name="count"/> of them, unless the stream ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count && !hasEnded)
        {
            Refill(count);
        }

        return buffer.AsSpan(start, end - start);
    }

    public void Advance(int count) => start += count;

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
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        end -= start;
        start = 0;
        end += stream.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
        hasEnded = end < count;
    }
}

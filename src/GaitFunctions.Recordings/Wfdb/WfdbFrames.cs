using System.Buffers.Binary;
using GaitFunctions.Recordings.Input;

namespace GaitFunctions.Recordings.Wfdb;

/// <summary>Reads a data file of format 16, in which a frame holds one signed 16-bit value of each signal.</summary>
internal sealed class WfdbFrames
{
    private readonly ByteReader bytes;
    private readonly IReadOnlyList<WfdbSignal> signals;
    private readonly long? statedFrames;
    private readonly short[] sums;

    public WfdbFrames(Stream data, IReadOnlyList<WfdbSignal> signals, long? statedFrames)
    {
        (bytes, this.signals, this.statedFrames) = (new ByteReader(data), signals, statedFrames);
        (Values, sums) = (new short[signals.Count], new short[signals.Count]);
        for (long left = signals[0].ByteOffset; left > 0 && bytes.Take((int)Math.Min(left, ByteReader.Capacity)).Length is > 0 and var skipped;)
        {
            left -= skipped;
        }
    }

    /// <summary>The stored values of the current frame.</summary>
    public short[] Values { get; }

    public long Count { get; private set; }

    public bool IsCutOff { get; private set; }

    /// <summary>Some writers leave the checksums at zero.</summary>
    public bool FailsChecksum => !IsCutOff && signals.Where((signal, index) => signal.Checksum is { } stated and not 0 && (short)stated != sums[index]).Any();

    public bool TryRead()
    {
        ReadOnlySpan<byte> frame = Count == statedFrames ? default : bytes.Take(2 * Values.Length);
        if (frame.Length < 2 * Values.Length)
        {
            IsCutOff = !frame.IsEmpty || Count < statedFrames;
            return false;
        }

        for (int signal = 0; signal < Values.Length; signal++)
        {
            Values[signal] = BinaryPrimitives.ReadInt16LittleEndian(frame[(2 * signal)..]);
            sums[signal] += Values[signal];
        }

        Count++;
        return true;
    }
}

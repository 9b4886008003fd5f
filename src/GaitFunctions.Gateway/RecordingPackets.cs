using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GaitFunctions.Analysis.Signals;
using GaitFunctions.Recordings;
using GaitFunctions.Recordings.Packets;

namespace GaitFunctions.Gateway;

/// <summary>Cuts any readable recording into packets that give back exactly the blocks which its reader gave.</summary>
internal sealed class RecordingPackets
{
    private readonly RecordingSource source;
    private readonly ReadOptions options;

    /// <summary>Reads the whole file once, so that nothing is sent of one that turns out to be unusable.</summary>
    /// <exception cref="InputRejectedException">The file is not a usable recording.</exception>
    public RecordingPackets(RecordingSource source, ReadOptions options, CancellationToken cancellationToken)
    {
        (this.source, this.options) = (source, options);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Summary = RecordingReader.Read(source, options, Note, onProgress: null, cancellationToken);
        Digest = Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 4);

        void Note(SampleBlock block)
        {
            Count++;
            hash.AppendData(MemoryMarshal.AsBytes<double>([block.StartS, block.RateHz]));
            foreach (ReadOnlyMemory<double> axis in new[] { block.X, block.Y, block.Z })
            {
                hash.AppendData(MemoryMarshal.AsBytes(axis.Span));
            }
        }
    }

    public RecordingSummary Summary { get; }

    public int Count { get; private set; }

    /// <summary>Eight hex digits that tell this recording from another of the same name.</summary>
    public string Digest { get; }

    /// <summary>Reads the file again and hands over its packets in order.</summary>
    public void Cut(StreamId stream, Action<PacketHeader, byte[]> onPacket, CancellationToken cancellationToken)
    {
        int sequence = 0;
        RecordingReader.Read(source, options, Write, onProgress: null, cancellationToken);

        void Write(SampleBlock block)
        {
            var header = new PacketHeader
            {
                Stream = stream,
                Sequence = sequence++,
                Origin = Summary.Start,
                UtcOffset = Summary.UtcOffset,
                StartS = block.StartS,
                RateHz = block.RateHz,
                RangeG = Summary.RangeG,
                FollowsBreak = block.StartsSegment,
                IsPrepared = true,
                IsLast = sequence == Count,
            };
            byte[] packet = PacketWriter.Write(header, block.X.Span, block.Y.Span, block.Z.Span);

            // Better to stop here, with the reason, than to have the service dead-letter it.
            onPacket(Packet.Parse(packet).Header, packet);
        }
    }
}

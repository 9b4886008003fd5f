using GaitFunctions.Analysis.Signals;
using GaitFunctions.Recordings.Samples;

namespace GaitFunctions.Recordings.Packets;

/// <summary>
/// Gives a device's own samples the treatment of any file: its clock is fitted, its units are checked against gravity and its faults
/// are cut out.
/// </summary>
internal sealed class RawPacketSink : IPacketSink
{
    private readonly SampleSink sink;
    private readonly double unitsPerG;

    public RawPacketSink(Packet first, ReadContext context, Action<SampleBlock> onBlock, Action onProgress)
    {
        sink = new(context, onBlock, onProgress);
        sink.Facts.Format = PacketDecoder.Format;
        sink.Facts.NominalRateHz = first.Header.RateHz;
        sink.Facts.ClockOrigin = first.Header.Origin;
        sink.Facts.UtcOffset = first.Header.UtcOffset;
        sink.Facts.RangeG = first.Header.RangeG;
        sink.Facts.LabelledUnitsPerG = unitsPerG = first.UnitsPerG;
    }

    public void Add(SampleBlock block, string? breakReason)
    {
        if (breakReason is not null && sink.Count > 0)
        {
            sink.MarkLoss(breakReason);
        }

        // Back in the stated units, so that --units can correct a gateway that states the wrong ones.
        ReadOnlySpan<double> x = block.X.Span, y = block.Y.Span, z = block.Z.Span;
        for (int i = 0; i < block.Length; i++)
        {
            sink.Add(i == 0 ? block.StartS : double.NaN, x[i] * unitsPerG, y[i] * unitsPerG, z[i] * unitsPerG);
        }
    }

    public RecordingSummary Complete() => sink.Complete();
}

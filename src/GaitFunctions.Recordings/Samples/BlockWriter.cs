using System.Numerics.Tensors;
using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Recordings.Samples;

/// <summary>Lays samples on the timeline and hands them out in blocks. Tiny holes are bridged; longer ones split the signal.</summary>
internal sealed class BlockWriter(SampleWindow window, FaultFinder faults, GapLog gaps, Action<SampleBlock> onBlock)
{
    /// <summary>Far shorter than any feature of a step, so a straight line across it is harmless.</summary>
    public const double LongestBridgeS = 0.03;

    private const int BlockLength = 4096;

    private readonly double[] _x = new double[BlockLength];
    private readonly double[] _y = new double[BlockLength];
    private readonly double[] _z = new double[BlockLength];
    private int _buffered;

    // Times are counted in samples from where the rate last changed, so that rounding errors do not add up.
    private double _originS;
    private long _position;
    private long _bufferPosition;

    private (double X, double Y, double Z) _last;
    private bool _startsSegment = true;
    private long _holeSamples;
    private string _holeReason = GapReasons.NoSamples;
    private (double StartS, string Reason)? _openGap;

    public double UnitsPerG { get; set; } = 1;

    public double RateHz { get; private set; } = 1;

    /// <summary>The time of the next sample.</summary>
    public double NextS => TimeAt(_position);

    public long Written { get; private set; }

    public long Interpolated { get; private set; }

    public static int LongestBridge(double rateHz) => Math.Max(1, (int)Math.Round(LongestBridgeS * rateHz));

    /// <summary>Ends the segment, and lets the next one start at <paramref name="resumeS"/>.</summary>
    public void Split(double resumeS, string reason)
    {
        OpenGap(reason);
        (_originS, _position) = (Math.Max(resumeS, NextS), 0);
    }

    public void ChangeRate(double rateHz)
    {
        if (rateHz != RateHz)
        {
            Flush();
            (_originS, _position, RateHz) = (TimeAt(_position - _holeSamples), _holeSamples, rateHz);
        }
    }

    /// <summary>Takes the next samples from the window.</summary>
    public void Write(int from, int count)
    {
        for (int end = from + count; from < end; from += count)
        {
            byte mark = faults.Marks[from];
            count = faults.Marks.AsSpan(from..end).IndexOfAnyExcept(mark) is >= 0 and var run ? run : end - from;
            if (mark == FaultFinder.Sound)
            {
                Resume(from);
                Append(window.X.AsSpan(from, count), window.Y.AsSpan(from, count), window.Z.AsSpan(from, count));
            }
            else
            {
                Skip(count, FaultFinder.ReasonFor(mark));
            }
        }
    }

    /// <summary>Lets the time of some samples pass without them.</summary>
    public void Skip(int count, string reason)
    {
        if (_openGap is null)
        {
            _holeReason = _holeSamples == 0 ? reason : _holeReason;
            _holeSamples += count;
        }

        _position += count;
        if (_holeSamples > LongestBridge(RateHz) || Written + _buffered == 0)
        {
            OpenGap(reason);
        }
    }

    public void Complete()
    {
        if (_holeSamples > 0)
        {
            OpenGap(_holeReason);
        }

        Flush();
        CloseGap();
    }

    private double TimeAt(long position) => _originS + (position / RateHz);

    private void OpenGap(string reason)
    {
        Flush();
        _openGap ??= (TimeAt(_position - _holeSamples), _holeSamples > 0 ? _holeReason : reason);
        _holeSamples = 0;
        _startsSegment = true;
    }

    private void CloseGap()
    {
        if (_openGap is var (startS, reason))
        {
            gaps.Add(startS, NextS, reason);
            _openGap = null;
        }
    }

    private void Resume(int nextIndex)
    {
        CloseGap();
        (double x, double y, double z) = _last;
        long count = _holeSamples;
        _position -= count;
        _holeSamples = 0;
        Interpolated += count;
        for (int step = 1; step <= count; step++)
        {
            double share = step / (count + 1.0);
            Append([double.Lerp(x, window.X[nextIndex], share)], [double.Lerp(y, window.Y[nextIndex], share)], [double.Lerp(z, window.Z[nextIndex], share)]);
        }
    }

    private void Append(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z)
    {
        _last = (x[^1], y[^1], z[^1]);
        for (int from = 0, count; from < x.Length; from += count)
        {
            if (_buffered == BlockLength)
            {
                Flush();
            }

            _bufferPosition = _position - _buffered;
            count = Math.Min(x.Length - from, BlockLength - _buffered);
            ConvertToG(x.Slice(from, count), _x.AsSpan(_buffered));
            ConvertToG(y.Slice(from, count), _y.AsSpan(_buffered));
            ConvertToG(z.Slice(from, count), _z.AsSpan(_buffered));
            _buffered += count;
            _position += count;
        }
    }

    private void ConvertToG(ReadOnlySpan<double> stored, Span<double> inG)
    {
        if (UnitsPerG == 1)
        {
            stored.CopyTo(inG);
        }
        else
        {
            TensorPrimitives.Divide(stored, UnitsPerG, inG);
        }
    }

    private void Flush()
    {
        if (_buffered > 0)
        {
            onBlock(new SampleBlock(TimeAt(_bufferPosition), RateHz, _startsSegment, _x.AsMemory(0, _buffered), _y.AsMemory(0, _buffered), _z.AsMemory(0, _buffered)));
            Written += _buffered;
            _buffered = 0;
            _startsSegment = false;
        }
    }
}

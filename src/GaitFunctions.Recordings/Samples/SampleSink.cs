using System.Runtime.CompilerServices;
using GaitFunctions.Analysis.Signals;
using GaitFunctions.Recordings.Timing;

namespace GaitFunctions.Recordings.Samples;

/// <summary>
/// Takes samples from any format's decoder and passes them on, a window at a time, as evenly spaced blocks in g.
/// All judgement of clocks, missing data and units happens behind it, so that every format is treated alike.
/// </summary>
internal sealed class SampleSink
{
    private const double PgmeRateHz = 100;

    private readonly ReadContext _context;
    private readonly Action _onWindow;
    private readonly SampleWindow _window = new();
    private readonly GapLog _gaps = new();
    private readonly StoredTotals _stored = new();
    private readonly UnitRecognizer _units;
    private readonly FaultFinder _faults = new();
    private readonly BlockWriter _writer;
    private readonly SampleClock _clock;
    private readonly TimeZoneInfo? _zone;
    private double _lastStampS = double.NaN;
    private int _totalledCount;
    private long _doubledRows;

    public SampleSink(ReadContext context, Action<SampleBlock> onBlock, Action onWindow)
    {
        _context = context;
        _onWindow = onWindow;
        _zone = TimeZones.Find(context);
        _units = new UnitRecognizer(context, Facts);
        _writer = new BlockWriter(_window, _faults, _gaps, onBlock);
        _clock = new SampleClock(_window, _writer, new ClockJumps(context, Facts, _zone), context);
    }

    public FileFacts Facts { get; } = new();

    /// <summary>The samples received so far.</summary>
    public long Count => _stored.Samples + _window.Count - _totalledCount;

    /// <summary>Adds a sample that follows the previous one in the ordinary way. A missing value is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double x, double y, double z)
    {
        _window.Add(x, y, z);
        if (_window.Count == SampleWindow.Capacity)
        {
            PassOn(isLast: false);
        }
    }

    /// <summary>Adds a sample with its time in seconds after <see cref="FileFacts.ClockOrigin"/>, or NaN if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double timeS, double x, double y, double z)
    {
        // Only the first sample that bears a stamp is dated by it.
        if (timeS != _lastStampS && double.IsFinite(timeS))
        {
            _window.Stamp(_lastStampS = timeS);
        }

        Add(x, y, z);
    }

    /// <summary>Splits the signal before the next sample, which must bear a time.</summary>
    public void MarkLoss(string reason)
    {
        _window.MarkLoss(reason);
        _lastStampS = double.NaN;
    }

    public RecordingSummary Complete()
    {
        if (Count < 2)
        {
            throw _context.Reject($"it holds {(Count == 0 ? "no whole samples" : "only one sample")}. It may be cut off; export or upload it again.");
        }

        PassOn(isLast: true);
        _writer.Complete();
        if (_writer.Written == 0 || _units.UnitsPerG is not { } unitsPerG)
        {
            throw _context.Reject($"none of its {Count} samples is usable: all are zero, missing or out of range. Check the export, and --columns.");
        }

        WarnOfRate();
        WarnOfRepairs();
        DateTime? start = TimeZones.Add(Facts.ClockOrigin, _clock.FirstSampleS);
        return new RecordingSummary
        {
            Format = Facts.Format,
            RateHz = _clock.MeanRateHz,
            NominalRateHz = Facts.NominalRateHz,
            Samples = Count,
            DurationS = Math.Round(_writer.NextS, 6),
            Start = start,
            UtcOffset = start is { } local ? Facts.UtcOffset ?? ZoneOffsetAt(local) : null,
            Columns = Facts.Columns,
            Units = AccelerationUnits.Name(unitsPerG),
            RangeG = Facts.RangeG,
            MeanG = _stored.Mean(unitsPerG),
            Gaps = _gaps.Listed,
            GapCount = _gaps.Count,
            MissingS = Math.Round(_gaps.TotalS, 6),
            InterpolatedSamples = _writer.Interpolated,
        };
    }

    private void PassOn(bool isLast)
    {
        _stored.Add(_window, _totalledCount);
        _doubledRows += _window.RemoveDoubledRows();
        StampPattern pattern = _clock.Examine(Facts.NominalRateHz);
        int ready = isLast ? _window.Count : _window.ReadyCount();
        _units.Examine(_window, ready, 1 / pattern.PeriodS);
        _writer.UnitsPerG = _units.UnitsPerG ?? 1;
        _faults.Mark(_window, ready, 1 / pattern.PeriodS, _writer.UnitsPerG, Facts.IdleFill);
        _clock.PassOn(ready, pattern);
        _window.RemoveFirst(ready);
        _totalledCount = _window.Count;
        _onWindow();
    }

    /// <summary>A recording that starts in the hour that autumn repeats, and then meets the change, started in its first pass.</summary>
    private TimeSpan? ZoneOffsetAt(DateTime local) =>
        _zone?.IsAmbiguousTime(local) == true && _gaps.Reasons.Contains(GapReasons.SummerTime) ? _zone.GetAmbiguousTimeOffsets(local).Max() : _zone?.GetUtcOffset(local);

    private void WarnOfRate()
    {
        double rateHz = _clock.MeanRateHz;
        if (_context.Options.RateHz is { } givenHz && Math.Abs(givenHz - rateHz) > 0.03 * givenHz)
        {
            _context.Warn($"--rate {givenHz} was ignored, because the file itself gives {rateHz:0.##} Hz.");
        }

        if (!RecordingLimits.Reaches(rateHz, PgmeRateHz))
        {
            _context.Warn($"The rate of {rateHz:0.##} Hz is under the {PgmeRateHz} Hz that PGME's scales assume. Compare its entropy only with recordings of the same rate.");
        }
    }

    private void WarnOfRepairs()
    {
        if (_gaps.Count > 0)
        {
            _context.Warn($"The signal has {_gaps.Count} gap(s), {_gaps.TotalS:0.##} s in all: {string.Join(", ", _gaps.Reasons)}. No epoch spans one.");
        }

        if (_writer.Interpolated > 0)
        {
            _context.Warn($"{_writer.Interpolated} missing sample(s), {100.0 * _writer.Interpolated / _writer.Written:0.###}% of the signal, were interpolated across holes of about {1000 * BlockWriter.LongestBridgeS:0} ms or less.");
        }

        if (_doubledRows > 0)
        {
            _context.Warn($"{_doubledRows} row(s) repeated the time and values of the row before and were left out.");
        }
    }
}

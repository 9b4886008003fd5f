namespace GaitFunctions.Recordings.Samples;

/// <summary>Counts every gap and lists the first ones.</summary>
internal sealed class GapLog
{
    private readonly List<RecordingGap> _listed = [];
    private readonly List<string> _reasons = [];

    public IReadOnlyList<RecordingGap> Listed => _listed;

    public IReadOnlyList<string> Reasons => _reasons;

    public long Count { get; private set; }

    public double TotalS { get; private set; }

    public void Add(double startS, double endS, string reason)
    {
        Count++;
        TotalS += endS - startS;
        if (_listed.Count < RecordingLimits.ListedGaps)
        {
            _listed.Add(new RecordingGap(Math.Round(startS, 6), Math.Round(endS, 6), reason));
        }

        if (!_reasons.Contains(reason))
        {
            _reasons.Add(reason);
        }
    }
}

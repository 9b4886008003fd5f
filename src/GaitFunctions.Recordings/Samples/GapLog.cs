namespace GaitFunctions.Recordings.Samples;

/// <summary>Counts every gap and lists the first ones.</summary>
internal sealed class GapLog
{
    private readonly List<RecordingGap> listed = [];
    private readonly List<string> reasons = [];

    public IReadOnlyList<RecordingGap> Listed => listed;

    public IReadOnlyList<string> Reasons => reasons;

    public long Count { get; private set; }

    public double TotalS { get; private set; }

    public void Add(double startS, double endS, string reason)
    {
        Count++;
        TotalS += endS - startS;
        if (listed.Count < RecordingLimits.ListedGaps)
        {
            listed.Add(new RecordingGap(Math.Round(startS, 6), Math.Round(endS, 6), reason));
        }

        if (!reasons.Contains(reason))
        {
            reasons.Add(reason);
        }
    }
}

using GaitFunctions.Analysis.Signals;
using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Splitting;

namespace GaitFunctions.Validation.Walking;

internal sealed class EpochYieldCheck : ICheck
{
    public string Name => "epochs";

    public string Title => "Epochs found in walking, and refused in other activity";

    public void Run(Report report)
    {
        PublicRecording[] walks = [.. DataSet.SisFall.Recordings(report, "*_D01"), .. DataSet.SisFall.Recordings(report, "*_D02")];
        PublicRecording[] jogs = [.. DataSet.SisFall.Recordings(report, "*_D03"), .. DataSet.SisFall.Recordings(report, "*_D04")];
        Yield[] walking = [new("SisFall walks, odd-numbered people", walks.Where(IsOdd)), new("SisFall walks, even-numbered people", walks.Where(walk => !IsOdd(walk)))];
        Yield[] jogging = [new("SisFall jogs, odd-numbered people", jogs.Where(IsOdd)), new("SisFall jogs, even-numbered people", jogs.Where(jog => !IsOdd(jog)))];
        Yield[] ltmm = [new("LTMM controls", DataSet.Ltmm.Recordings(report, "co*")), new("LTMM fallers", DataSet.Ltmm.Recordings(report, "fl*"))];
        Yield stroke = new("Stroke walks", DataSet.Stroke.Recordings(report));
        Yield lab = new("Mobilise-D laboratory trials", DataSet.MobilisedLab.Recordings(report));
        Yield daphnet = new("Daphnet sessions", DataSet.Daphnet.Recordings(report));
        Yield[] all = [.. walking, .. jogging, .. ltmm, stroke, lab, new("Mobilise-D daily life", DataSet.FreeLiving.Recordings(report)), daphnet];
        report.Table(["Data", "Recordings", "With an epoch", "Room for epochs", "Epochs", "Rejected"], all.Select(yield => yield.Row));

        double share = (double)walking.Sum(yield => yield.Epochs) / walking.Sum(yield => yield.Possible);
        report.Target($"at least 95% of the possible epochs in the SisFall walks ({share:P1})", share >= 0.95);
        report.Target("no epoch from SisFall jogging", jogging.All(yield => yield.Epochs == 0));
        report.Target("an epoch for at least 90% of LTMM controls and of fallers", ltmm.All(yield => yield.WithEpoch >= 0.9 * yield.Splits.Length));
        report.Target("an epoch from each stroke recording", stroke.WithEpoch == stroke.Splits.Length);
        report.Target("no epoch from the Mobilise-D laboratory trials", lab.Epochs == 0);
        ReportFreezing(report, daphnet);
        ReportShortWalks(report, lab);
    }

    /// <summary>Thresholds were chosen with the odd-numbered people in view, and the others not.</summary>
    private static bool IsOdd(PublicRecording recording) => (recording.Name[3] - '0') % 2 == 1;

    private static void ReportFreezing(Report report, Yield daphnet)
    {
        double[] frozenS =
        [
            .. daphnet.Splits.SelectMany(split => split.Epochs.Select(epoch => split.Recording.Intervals("labels", "freeze")
                .Sum(freeze => Math.Max(0, Math.Min(freeze.EndS, epoch.StartS + WalkingEpoch.CutLengthS) - Math.Max(freeze.StartS, epoch.StartS))))),
        ];
        report.Line($"Daphnet: labelled freezing fills {frozenS.Average() / WalkingEpoch.CutLengthS:P1} of the accepted epochs' time, "
            + $"and more than a fifth of {frozenS.Count(seconds => seconds > WalkingEpoch.CutLengthS / 5)} of the {frozenS.Length}.");
    }

    private static void ReportShortWalks(Report report, Yield lab)
    {
        var labelled = lab.Splits.Where(split => split.Recording.Has("indip.bouts")).ToArray();
        TimeInterval[] reference = [.. labelled.SelectMany(split => split.Recording.Intervals("indip.bouts", "walking"))];
        report.Line($"Mobilise-D laboratory trials: {labelled.Sum(split => split.Result.Days.Sum(day => day.WalkingS)):0} s counted as walking, "
            + $"against {reference.Sum(bout => bout.EndS - bout.StartS):0} s in the {reference.Length} bouts of the INDIP reference.");
    }

    private sealed class Yield(string name, IEnumerable<PublicRecording> recordings)
    {
        public (PublicRecording Recording, SplitResult Result, List<WalkingEpoch> Epochs)[] Splits { get; } =
            [.. recordings.Select(recording => (recording, Split: recording.Split())).Select(item => (item.recording, item.Split.Result, item.Split.Epochs))];

        public int Epochs => Splits.Sum(split => split.Epochs.Count);

        public int WithEpoch => Splits.Count(split => split.Epochs.Count > 0);

        public int Possible => Splits.Sum(split => (int)(Math.Round(split.Result.Source.DurationS, 2) / WalkingEpoch.CutLengthS));

        public string[] Row =>
        [
            name, $"{Splits.Length}", $"{WithEpoch}", $"{Possible}", $"{Epochs}",
            string.Join(", ", Splits.SelectMany(split => split.Result.RejectedEpochs).CountBy(epoch => epoch.Reason).Select(reason => $"{reason.Value} {reason.Key}").DefaultIfEmpty("0")),
        ];
    }
}

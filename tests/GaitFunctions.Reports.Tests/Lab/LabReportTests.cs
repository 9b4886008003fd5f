using System.Xml.Linq;
using GaitFunctions.Lab.Results;
using GaitFunctions.Reports.Charts;
using GaitFunctions.Reports.Lab;

namespace GaitFunctions.Reports.Tests.Lab;

public class LabReportTests
{
    [Fact]
    public void DualTask_marksOnlyScalesThatAreSignificantAfterAdjustment()
    {
        SignalComparison signal = Samples.DualTask.Signals[0];
        signal = signal with { Scales = [.. signal.Scales.Select((scale, index) => scale with { P = 0.01, AdjustedP = index == 2 ? 0.04 : 0.06 })] };

        XElement chart = Assert.Single(new ParsedReport(LabReport.Render("pd", Samples.DualTask with { Signals = [signal] })).Charts("Entropy against scale"));

        double[] starX = [.. ParsedReport.Shapes(chart, "polyline", Pen.Ink).Select(stroke => ParsedReport.Numbers(stroke, "points")[0])];
        Assert.NotEmpty(starX);
        Assert.All(starX, x => Assert.Equal(ParsedReport.PlaceOf(chart, "3").X, x, tolerance: 5));
    }

    [Fact]
    public void LegDynamics_drawsEachJointOfEachGroup()
    {
        var page = new ParsedReport(LabReport.Render("pd", Samples.LegDynamics));
        int panels = 4 * Samples.LegDynamics.Groups[0].Groups.Count;

        Assert.Equal((panels, panels), (page.Charts("Divergence curves").Length, page.Charts("Phase planes").Length));
        Assert.Contains("Flexion velocity (deg/s)", page.Charts("Phase planes")[0].Value, StringComparison.Ordinal);
        Assert.Equal(Samples.LegDynamics.Groups.Count, ParsedReport.Rows(page.Section("Groups")).Length);
    }

    [Fact]
    public void Methods_followTheSettings()
    {
        Assert.Matches(@"10 trials, 10 from 5 participants.*not filtered.*10 strides.*50 points.*m = 2, r = 0\.2.*scales 1 to 4", new ParsedReport(LabReport.Render("pd", Samples.DualTask)).Methods);
        Assert.Matches(@"gain 0\.05.*0 to 0\.5 strides.*analysis of variance", new ParsedReport(LabReport.Render("pd", Samples.LegDynamics)).Methods);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OnlyRejectedTrials_giveWarningsAndEmptyStates(bool isDualTask)
    {
        var rejected = new TrialResult("p1", "walk.csv", null, []) { Status = TrialStatus.Rejected, Problems = [new(ProblemKind.Unreadable, "It is empty.")] };
        LabResults results = (isDualTask ? Samples.DualTask : Samples.LegDynamics) with { Trials = [rejected], Problems = [], Signals = [], Groups = [] };

        var page = new ParsedReport(LabReport.Render("pd", results, "These are old."));

        Assert.Equal(["These are old.", "p1/walk.csv (rejected): It is empty."], page.Warnings);
        Assert.All(page.Titles.Skip(1).SkipLast(2), title => Assert.NotEmpty(page.Empties(title)));
    }
}

using GaitFunctions.Analysis.Signals;
using GaitFunctions.Analysis.Walking;
using GaitFunctions.Pipeline.Simulation;
using static GaitFunctions.Pipeline.Tests.Splitting.SplitRun;

namespace GaitFunctions.Pipeline.Tests.Splitting;

public class MountingTests
{
    private static readonly Rotation UpsideDown = Rotation.Identity.Turned(Vector3D.UnitZ, 180);

    [Fact]
    public void EveryRightAngleAndAnyTilt_GiveTheSameEpochs()
    {
        TriaxialSeries samples = Script(Stand, Walk(40), Stand).ToSeries();
        var random = new SeededRandom(seed: 6, stream: 0);
        Rotation[] tilts = [.. Enumerable.Range(0, 20).Select(_ => Rotation.Identity.Turned(random.BellVector(), random.Between(0, 180)))];
        SplitRun upright = Of(samples);

        Assert.Equal(24, Rotation.RightAngles.Distinct().Count());
        Assert.All(Rotation.RightAngles.Concat(tilts), rotation => Assert.InRange(Of(samples.Rotated(rotation)).DifferenceG(upright), 0, 1e-9));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Axes_AreUpRightAndForward(int seed)
    {
        WalkingEpoch truth = SimulatedRecording.Epoch(seed);

        WalkingEpoch found = Assert.Single(Of(new TriaxialSeries(truth.V, truth.Ml, truth.Ap).Rotated(Rotation.Identity.Turned(new(1, 2, 3), 130))).Epochs);

        Assert.Equal(1, found.V.Average(), 0.01);
        Assert.All(new[] { (truth.V, found.V), (truth.Ml, found.Ml), (truth.Ap, found.Ap) }, axis =>
            Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(axis.Item1, axis.Item2), 0.99, 1.0001));
    }

    [Fact]
    public void ABeltPutOnUpsideDown_ChangesNoEpoch_AndIsReported()
    {
        SplitRun steady = Of(Script(Walk(40), Stand, Stand, Walk(40)).Blocks());

        SplitRun flipped = Of(Script(Walk(40), Stand, Stand with { Mounting = UpsideDown }, Walk(40)).Blocks());

        Assert.InRange(flipped.DifferenceG(steady), 0, 1e-9);
        Assert.Equal([new(0, "+x", "+z"), new Mounting(flipped.Epochs[1].StartS, "-x", "+z")], flipped.Result.Mountings);
        Assert.Contains("mounting changed once", Assert.Single(flipped.Result.Warnings));
        Assert.Empty(steady.Result.Warnings);
    }

    [Fact]
    public void ASensorTurnedBackToFront_IsReported() => Assert.Equal(
        ["+z", "-z"],
        Of(Script(Walk(40), Stand, Stand with { Mounting = Rotation.Identity.Turned(Vector3D.UnitX, 180) }, Walk(40)).Blocks()).Result.Mountings.Select(mounting => mounting.Forward));

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void WithoutEvidenceOfForward_AnEarlierEpochDecides(int side)
    {
        var tracker = new MountingTracker();
        tracker.Next(0, Script(Walk(30)).ToSeries().Rotated(Rotation.Identity.Turned(Vector3D.UnitX, 90 - (90 * side))));

        BodyFrame frame = tracker.Next(30, Bobbing());

        Assert.InRange(side * frame.Forward.Z, 0.9, 1);
        Assert.Equal((0, 1), (tracker.UnsureEpochs, tracker.Mountings.Count));
    }

    [Fact]
    public void WithoutAnyEvidenceOfForward_TheUserIsWarned() =>
        Assert.Contains("Forward could not be told from backward in 1 of 1", Assert.Single(Of(Bobbing()).Result.Warnings));

    [Fact]
    public void MoreThanGravityOnAverage_IsWarnedOf() =>
        Assert.Contains("swinging arm or leg", Assert.Single(Of(new SimulationOptions { Script = [Walk(35)], OffsetG = new(0.2, 0, 0) }).Result.Warnings));

    /// <summary>Steps whose forward movement is in phase with the vertical, which fits both directions equally.</summary>
    private static TriaxialSeries Bobbing()
    {
        TriaxialSeries samples = Script(Walk(30)).ToSeries();

        // Without a tremor of its own, the axis would be refused as a copy.
        return samples with { Z = [.. samples.X.Select((upG, i) => ((upG - 1) / 2) + (0.02 * double.SinPi(0.27 * i)))] };
    }
}

using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Tests.Signals;

public class CalibratorTests
{
    private static readonly Vector3D Gain = new(1.04, 0.97, 1.01);
    private static readonly Vector3D OffsetG = new(0.05, -0.03, 0.08);

    [Fact]
    public void ManyOrientations_GiveBackGainAndOffset_DespiteRidesInALift()
    {
        Vector3D[] felt = [.. Directions(60), .. Directions(2).Select(direction => 1.12 * direction.Cross(Vector3D.UnitX).Normalized)];

        Calibration calibration = Fit(felt.Select(Misread));

        Assert.True(calibration.Applied);
        Assert.InRange((calibration.Gain - Gain).Length, 0, 1e-3);
        Assert.InRange((calibration.OffsetG - OffsetG).Length, 0, 1e-3);
        Assert.True(calibration.ErrorAfterG < 0.005 && calibration.ErrorBeforeG > 0.03);
    }

    [Fact]
    public void SixFacesOnATable_AreEnough() =>
        Assert.InRange((Fit(Rotation.RightAngles.Select(rotation => Misread(rotation.X))).OffsetG - OffsetG).Length, 0, 1e-9);

    [Fact]
    public void OneHalfOfTheSphere_IsNotCalibrated() => AssertRefused("too few orientations", Directions(200).Where(direction => direction.X > 0).Select(Misread));

    [Fact]
    public void OneGreatCircle_IsNotCalibrated_ThoughEveryAxisReadsBothWays() =>
        AssertRefused("too few orientations", Directions(200).Select(direction => Misread(direction.Cross(new(1, 1, 1)).Normalized)));

    [Fact]
    public void TrueSensor_IsLeftAlone() => AssertRefused("already within", Directions(50));

    [Fact]
    public void ErrorsThatNoGainExplains_AreLeftAlone() => AssertRefused("no gain and offset", Directions(80).Select((direction, i) => (i % 2 == 0 ? 0.95 : 1.05) * direction));

    [Fact]
    public void NoStillPeriod_LeavesTheErrorUndefined() => Assert.Null(Fit([]).ErrorBeforeG);

    private static void AssertRefused(string note, IEnumerable<Vector3D> readings)
    {
        Calibration calibration = Fit(readings);

        Assert.Equal((false, new Vector3D(1, 1, 1), default(Vector3D)), (calibration.Applied, calibration.Gain, calibration.OffsetG));
        Assert.Contains(note, calibration.Note);
    }

    private static Vector3D Misread(Vector3D felt) => (felt - OffsetG).Times(new(1 / Gain.X, 1 / Gain.Y, 1 / Gain.Z));

    private static IEnumerable<Vector3D> Directions(int count)
    {
        var random = new Random(3);
        return Enumerable.Range(0, count).Select(_ => new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5).Normalized);
    }

    private static Calibration Fit(IEnumerable<Vector3D> readings)
    {
        var calibrator = new Calibrator();
        foreach (Vector3D reading in readings)
        {
            calibrator.Add(new(default, reading));
        }

        return calibrator.Fit();
    }
}

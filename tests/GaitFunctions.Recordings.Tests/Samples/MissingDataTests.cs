namespace GaitFunctions.Recordings.Tests.Samples;

public class MissingDataTests
{
    private static readonly (double X, double Y, double Z)[] Samples = Walk.Samples(4000);

    [Theory]
    [InlineData("NaN,NaN,NaN", "missing values")]
    [InlineData("1.0,,0.2", "missing values")]
    [InlineData("NA,null,#N/A", "missing values")]
    [InlineData("0,0,0", "zero fill")]
    [InlineData("-999,-999,-999", "values out of range")]
    public void RunOfNonMeasurements_isAGap(string values, string reason)
    {
        var reading = Reading.Of(Walk.Text(Walk.Header, Samples, (i, s) => i is >= 1000 and < 1500 ? $"{i / 100.0},{values}" : (FormattableString)$"{i / 100.0},{s.X},{s.Y},{s.Z}"));

        reading.AssertSamples([.. Samples[..1000], .. Samples[1500..]]);
        reading.AssertOneGap(10, 15, reason);
        Assert.Equal((4000, 5), (reading.Summary.Samples, reading.Summary.MissingS));
    }

    [Fact]
    public void LongStartOfBlankCells_isAGap()
    {
        var reading = Reading.Of(Walk.Text(Walk.Header, Samples, (i, s) => i < 2000 ? $"{i / 100.0},,," : (FormattableString)$"{i / 100.0},{s.X},{s.Y},{s.Z}"));

        reading.AssertSamples(Samples[2000..]);
        Assert.Equal(new RecordingGap(0, 20, "missing values"), Assert.Single(reading.Summary.Gaps));
    }

    [Fact]
    public void LoneNaN_isInterpolated()
    {
        var reading = Reading.Of(Walk.Csv(Samples.Select((s, i) => i == 1000 ? (double.NaN, s.Y, s.Z) : s)));

        reading.AssertSamples(Samples, 0.03);
        Assert.Equal((0, 1), (reading.Summary.GapCount, reading.Summary.InterpolatedSamples));
    }

    [Fact]
    public void BlankCellsWithoutAClock_keepTheirTime()
    {
        string text = Walk.Text("x,y,z", Samples, (i, s) => i is >= 1000 and < 1500 ? $",," : (FormattableString)$"{s.X},{s.Y},{s.Z}");
        Reading.Of(text + ",,\n,,\n", new() { RateHz = 100 }).AssertOneGap(10, 15, "missing values");
    }

    [Fact]
    public void LastValueRepeated_isOneGapHoweverLong()
    {
        (double X, double Y, double Z)[] samples = [.. Samples[..1000], .. Enumerable.Repeat(Samples[999], 150_000), .. Samples[1000..]];
        var reading = Reading.Of(Walk.Csv(samples));

        reading.AssertSamples(Samples);
        reading.AssertOneGap(10, 1510, "idle sleep");
    }

    [Fact]
    public void CoarseSensorAtRest_isKeptAsData()
    {
        (double X, double Y, double Z)[] samples = [.. Enumerable.Range(0, 20_000).Select(i => (i / 700 % 2 == 0 ? 1 : 0.984, 0.0, 0.016))];
        Reading.Of(Walk.Csv(samples)).AssertClean(samples);
    }

    [Fact]
    public void FileOfZeros_isRefused() => Assert.Contains("none of its 4000 samples is usable", Reading.Refusal(Walk.Csv(new (double, double, double)[4000])));

    [Fact]
    public void ThousandsOfGaps_areCountedButNotAllListed()
    {
        RecordingSummary summary = Reading.Of(Walk.Csv(Walk.Samples(30_000), i => (i / 100.0) + (i / 20))).Summary;

        Assert.Equal((1499, 1499, 1000), (summary.GapCount, summary.MissingS, summary.Gaps.Count));
        Assert.Single(summary.Warnings);
    }
}

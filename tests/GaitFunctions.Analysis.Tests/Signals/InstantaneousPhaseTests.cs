using System.Numerics;
using GaitFunctions.Analysis.Signals;
using static GaitFunctions.Analysis.Tests.ReferenceJson;
using static GaitFunctions.Analysis.Tests.TestSeries;

namespace GaitFunctions.Analysis.Tests.Signals;

public sealed class InstantaneousPhaseTests
{
    [Fact]
    public void Vector_arctangent_equals_the_plain_one_all_round()
    {
        (double Y, double X)[] points = [(0, 1), (1, 0), (0, -1), (-1, 0), (1e-30, -1), (-1e-30, -1), .. WhiteNoise(2000, 1).Zip(WhiteNoise(2000, 2))];

        Assert.All(points, point => Assert.Equal(Math.Atan2(point.Y, point.X), InstantaneousPhase.Atan2(Vector.Create(point.Y), Vector.Create(point.X))[0], 1e-14));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(375)]
    public void Phases_of_two_tones_rise_evenly(int length)
    {
        double[] first = Sampled(t => Math.Cos(Math.Tau * 4 * t), length), second = Sampled(t => 0.01 * Math.Cos((Math.Tau * 40 * t) + 1), length);

        InstantaneousPhase.OfPair(first, second);

        AssertClose(Sampled(t => Math.Tau * 4 * t, length), first, 1e-9);
        AssertClose(Sampled(t => (Math.Tau * 40 * t) + 1, length), second, 1e-9);
    }
}

using MathNet.Numerics;

namespace GaitFunctions.Studies.Statistics;

/// <summary>A test statistic and its p value, two-sided where the test has sides. A test that is undefined for its data returns null instead.</summary>
internal readonly record struct TestResult(double Statistic, double P);

/// <summary>Tail probabilities, computed as tails so that small ones keep their digits.</summary>
internal static class Tails
{
    public static double NormalUpper(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    public static double StudentTwoSided(double t, double degrees) => FisherUpper(t * t, 1, degrees);

    public static double FisherUpper(double f, double betweenDegrees, double withinDegrees) =>
        SpecialFunctions.BetaRegularized(withinDegrees / 2, betweenDegrees / 2, withinDegrees / (withinDegrees + (betweenDegrees * f)));
}

using MathNet.Numerics.Statistics;

namespace GaitFunctions.Studies.Statistics;

internal static class Quantiles
{
    /// <summary>Interpolates as R's type 7 and NumPy do. There must be at least one value.</summary>
    public static double Of(IEnumerable<double> values, double share) => values.QuantileCustom(share, QuantileDefinition.R7);
}

using System.Numerics.Tensors;

namespace GaitFunctions.Analysis.Signals;

/// <summary>
/// Finds samples at the end of the sensor's range. Most files do not state the range, and a maker's calibration moves it,
/// so an axis's extreme value counts as that end if peaks are repeatedly cut flat at it. It needs samples as they were stored.
/// </summary>
internal sealed class ClippingDetector
{
    /// <summary>No sensor's range is smaller.</summary>
    private const double LeastRangeG = 1.4;

    /// <summary>By axis: its upper and its lower end.</summary>
    private readonly Rail[][] rails = [.. Enumerable.Range(0, 3).Select(_ => new Rail[] { new(sign: 1), new(sign: -1) })];

    public void Add(SampleBlock block)
    {
        Add(block, block.X.Span, rails[0]);
        Add(block, block.Y.Span, rails[1]);
        Add(block, block.Z.Span, rails[2]);
    }

    /// <summary>The clipped time of the worst axis within an interval. Ask only once all blocks are in.</summary>
    /// <param name="interval">Its edges count to the nearest second.</param>
    /// <param name="rangeG">The range, if the file states it.</param>
    public double ClippedS(TimeInterval interval, double? rangeG) =>
        rails.Max(axis => axis.Where(rail => rail.IsEndOfRange(rangeG)).Sum(rail => rail.Time.Within(interval)));

    private static void Add(SampleBlock block, ReadOnlySpan<double> axis, Rail[] ends)
    {
        if (!axis.IsEmpty)
        {
            ends[0].Add(block, axis, TensorPrimitives.Max(axis));
            ends[1].Add(block, axis, TensorPrimitives.Min(axis));
        }
    }

    private sealed class Rail(int sign)
    {
        /// <summary>Less than one count of most sensors, but enough for a value rounded in a text file.</summary>
        private const double ToleranceG = 0.001;

        /// <summary>A round peak can give two equal samples by chance, but not this often at the very highest value.</summary>
        private const int LeastFlatSamples = 5;

        private const double StatedRangeShare = 0.98;

        private double levelG = LeastRangeG;
        private long flatSamples;

        public TimeTally Time { get; private set; } = new(resolutionS: 1);

        public bool IsEndOfRange(double? rangeG) => flatSamples >= LeastFlatSamples || levelG >= StatedRangeShare * rangeG;

        public void Add(SampleBlock block, ReadOnlySpan<double> axis, double extremeG)
        {
            if (sign * extremeG < levelG - ToleranceG)
            {
                return;
            }

            if (sign * extremeG > levelG + ToleranceG)
            {
                (levelG, flatSamples, Time) = (sign * extremeG, 0, new(resolutionS: 1));
            }

            for (int i = 0; i < axis.Length; i++)
            {
                if (IsAtLevel(axis[i]))
                {
                    Time.Add(new(block.StartS + (i / block.RateHz), block.StartS + ((i + 1) / block.RateHz)));
                    flatSamples += i > 0 && IsAtLevel(axis[i - 1]) ? 1 : 0;
                }
            }
        }

        private bool IsAtLevel(double valueG) => sign * valueG >= levelG - ToleranceG;
    }
}

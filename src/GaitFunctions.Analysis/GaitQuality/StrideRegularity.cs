using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.GaitQuality;

/// <summary>The unbiased autocorrelation one stride apart (Moe-Nilssen and Helbostad 2004).</summary>
internal sealed class StrideRegularity
{
    /// <summary>Strides of 0.4 to 4 s.</summary>
    private const int ShortestLag = 40;
    private const int LongestLag = 400;

    private readonly double[][] axes;
    private readonly int? strideLag;

    /// <param name="centredAxes">V, ML and AP without their means, longer than 4 s.</param>
    public StrideRegularity(double[][] centredAxes)
    {
        axes = centredAxes;

        // After a step, too, V and AP repeat, but ML is mirrored. Only after a stride does every direction correlate.
        strideLag = Enumerable.Range(ShortestLag, LongestLag - ShortestLag + 1).OrderByDescending(Trace).Where(CorrelatesInEveryDirection)
            .Cast<int?>().FirstOrDefault();
    }

    /// <summary>Null if the signal repeats at no lag.</summary>
    public double? Of(BodyAxis axis) => strideLag switch
    {
        null => null,
        int lag when axis == BodyAxis.All => Trace(lag) / Trace(0),
        int lag => Covariance((int)axis, (int)axis, lag) / Covariance((int)axis, (int)axis, 0),
    };

    private double Covariance(int later, int earlier, int lag) => Series.Dot(axes[later].AsSpan(lag), axes[earlier]) / (axes[later].Length - lag);

    private double Trace(int lag) => Covariance(0, 0, lag) + Covariance(1, 1, lag) + Covariance(2, 2, lag);

    /// <summary>Sylvester's test that the symmetrised covariance matrix is positive definite.</summary>
    private bool CorrelatesInEveryDirection(int lag)
    {
        Vector3D v = Row(0), ml = Row(1), ap = Row(2);
        return v.X > 0 && v.Cross(ml).Z > 0 && v.Cross(ml).Dot(ap) > 0;

        Vector3D Row(int row) => new(Entry(row, 0), Entry(row, 1), Entry(row, 2));

        // A constant axis is left out of the test, so that it does not cost the others their result.
        double Entry(int row, int column) => row == column && Series.IsConstant(axes[row]) ? 1 : Covariance(row, column, lag) + Covariance(column, row, lag);
    }
}

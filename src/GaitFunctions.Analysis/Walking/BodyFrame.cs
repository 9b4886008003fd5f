using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Walking;

/// <summary>The body's axes in the sensor's coordinates, found from walking alone.</summary>
/// <param name="Up">The direction of mean acceleration.</param>
/// <param name="Forward">The horizontal direction whose movement repeats at every step.</param>
/// <param name="ForwardEvidence">How clearly forward was told from backward, from 0 to 1.</param>
internal readonly record struct BodyFrame(Vector3D Up, Vector3D Forward, double ForwardEvidence)
{
    /// <summary>Evidence below this may be chance.</summary>
    public const double LeastForwardEvidence = 0.15;

    private const int ShortestStride = 70;
    private const int LongestStride = 300;

    /// <summary>Leaves out changes of posture below, and impacts above.</summary>
    private static readonly Butterworth StepBand = Butterworth.BandPass(2, 0.4, 3, WalkingEpoch.RateHz);
    private static readonly Butterworth ShapeBand = Butterworth.BandPass(2, 0.4, 10, WalkingEpoch.RateHz);

    /// <summary>The rotation to vertical, mediolateral and anteroposterior: up, right and forward.</summary>
    public Rotation Axes => new(Up, Forward.Cross(Up), Forward);

    public BodyFrame Reversed => this with { Forward = -Forward };

    /// <summary>Every step is in closed form, so a turned sensor gives the same body axes to within rounding.</summary>
    /// <param name="walk">At least a few strides of walking at 100 Hz, with gravity.</param>
    public static BodyFrame Of(TriaxialSeries walk)
    {
        Vector3D up = walk.Mean.Normalized;
        Vector3D level = up.Cross(Math.Abs(up.X) < 0.5 ? Vector3D.UnitX : Vector3D.UnitY).Normalized;
        var upright = new Rotation(up, level, up.Cross(level));
        TriaxialSeries movement = walk.Rotated(upright).Filtered(ShapeBand);
        (double sin, double cos) = Math.SinCos(Heading(movement.Y, movement.Z, StepLength(movement)));
        Vector3D line = (cos * upright.Y) + (sin * upright.Z);
        double evidence = PendulumCorrelation(walk.Along(up), walk.Along(line));
        return new(up, evidence < 0 ? -line : line, Math.Abs(evidence));
    }

    public WalkingEpoch ToEpoch(double startS, TriaxialSeries walk)
    {
        TriaxialSeries body = walk.Rotated(Axes);
        return new(startS, body.X, body.Y, body.Z);
    }

    /// <summary>
    /// Half a stride, in samples: the lag after which the vertical repeats and some horizontal direction is reversed,
    /// and after twice which everything repeats. The reversal rules out whole strides, which repeat best in a limp.
    /// </summary>
    private static int StepLength(TriaxialSeries movement) => Enumerable.Range(ShortestStride / 2, (LongestStride - ShortestStride) / 2).MaxBy(lag =>
    {
        double reversal = HorizontalContrast(movement.Y, movement.Z, lag).Length - Lagged(movement.Y, movement.Y, lag) - Lagged(movement.Z, movement.Z, lag);
        double strideRepeat = Lagged(movement.X, movement.X, 2 * lag) + Lagged(movement.Y, movement.Y, 2 * lag) + Lagged(movement.Z, movement.Z, 2 * lag);
        return Lagged(movement.X, movement.X, lag) + reversal + strideRepeat;
    });

    /// <summary>
    /// One step later, forward movement is the same and sideways movement is reversed. So the forward line is the
    /// principal axis of the horizontal covariance at that lag.
    /// </summary>
    private static double Heading(double[] first, double[] second, int lag)
    {
        Vector3D contrast = HorizontalContrast(first, second, lag);
        return Math.Atan2(contrast.Y, contrast.X) / 2;
    }

    /// <summary>Its length is the difference between the two eigenvalues of the lagged covariance, and its angle twice that of the first axis.</summary>
    private static Vector3D HorizontalContrast(double[] first, double[] second, int lag) =>
        new(Lagged(first, first, lag) - Lagged(second, second, lag), Lagged(first, second, lag) + Lagged(second, first, lag), 0);

    private static double Lagged(double[] later, double[] earlier, int lag) => Series.Dot(later.AsSpan(lag), earlier);

    /// <summary>
    /// The body vaults over the stance leg, and speeds up while it falls towards the next heel strike, where vertical
    /// acceleration peaks. So forward acceleration goes with the rise of vertical acceleration, and backward against it.
    /// </summary>
    private static double PendulumCorrelation(double[] vertical, double[] horizontal)
    {
        double[] bounce = StepBand.ZeroPhase(vertical);
        double[] surge = StepBand.ZeroPhase(horizontal)[1..^1];
        double[] rise = [.. bounce.Skip(2).Zip(bounce, (after, before) => after - before)];
        double scale = Math.Sqrt(Series.Dot(rise, rise) * Series.Dot(surge, surge));
        return scale > 0 ? Series.Dot(rise, surge) / scale : 0;
    }
}

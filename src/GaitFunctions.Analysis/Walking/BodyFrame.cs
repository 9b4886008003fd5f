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

    private const int ShortestStep = 30;
    private const int LongestStep = 150;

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
        Vector3D heading = Heading(movement);
        Vector3D line = (heading.Y * upright.Y) + (heading.Z * upright.Z);
        double evidence = PendulumCorrelation(walk.Along(up), walk.Along(line));
        return new(up, evidence < 0 ? -line : line, Math.Abs(evidence));
    }

    public WalkingEpoch ToEpoch(double startS, TriaxialSeries walk)
    {
        TriaxialSeries body = walk.Rotated(Axes);
        return new(startS, body.X, body.Y, body.Z);
    }

    /// <summary>
    /// One step later, vertical and forward movement repeat and sideways movement is reversed; two steps later, all repeats.
    /// The step is the lag that fits this best. Every term is needed: a limp repeats only by strides, and in slow walking
    /// forward movement is reversed after half a step.
    /// </summary>
    /// <param name="movement">Without gravity, and with X vertical.</param>
    private static Vector3D Heading(TriaxialSeries movement)
    {
        var variance = Covariance.At(movement, 0);
        return Enumerable.Range(ShortestStep, LongestStep - ShortestStep).Select(lag => (Lag: lag, Step: Covariance.At(movement, lag))).MaxBy(fit =>
        {
            Vector3D sideways = fit.Step.MostRepeating.Cross(Vector3D.UnitX);
            return (2 * fit.Step.Vertical / variance.Vertical) - (fit.Step.Along(sideways) / variance.Along(sideways))
                + (Covariance.At(movement, 2 * fit.Lag).Total / variance.Total);
        }).Step.MostRepeating;
    }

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

    /// <summary>Sums of products of movement with itself some samples earlier, made symmetric.</summary>
    private readonly record struct Covariance(double Vertical, double YY, double YZ, double ZZ)
    {
        public double Total => Vertical + YY + ZZ;

        /// <summary>The horizontal principal axis.</summary>
        public Vector3D MostRepeating => new(0, Math.Cos(Angle), Math.Sin(Angle));

        private double Angle => Math.Atan2(2 * YZ, YY - ZZ) / 2;

        public static Covariance At(TriaxialSeries movement, int lag)
        {
            return new(
                Lagged(movement.X, movement.X),
                Lagged(movement.Y, movement.Y),
                (Lagged(movement.Y, movement.Z) + Lagged(movement.Z, movement.Y)) / 2,
                Lagged(movement.Z, movement.Z));

            double Lagged(double[] later, double[] earlier) => Series.Dot(later.AsSpan(lag), earlier);
        }

        public double Along(Vector3D level) => (YY * level.Y * level.Y) + (2 * YZ * level.Y * level.Z) + (ZZ * level.Z * level.Z);
    }
}

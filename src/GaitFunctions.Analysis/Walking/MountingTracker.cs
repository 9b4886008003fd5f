using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Analysis.Walking;

/// <summary>How the sensor sat, from one epoch onwards.</summary>
/// <param name="StartS">The start of the first epoch with this mounting.</param>
/// <param name="Up">The sensor axis nearest to up, such as <c>+x</c>.</param>
/// <param name="Forward">The sensor axis nearest to forward.</param>
internal sealed record Mounting(double StartS, string Up, string Forward);

/// <summary>Follows the body frame from epoch to epoch, to notice when the sensor was put on differently.</summary>
internal sealed class MountingTracker
{
    /// <summary>More than posture or a slipping belt explains, and less than a right angle.</summary>
    private const double ChangeDegrees = 60;

    /// <summary>A trunk's mean acceleration is gravity, to within a sensor's error. A swinging limb adds a centripetal part.</summary>
    private const double LargestGravityErrorG = 0.15;

    private readonly List<Mounting> mountings = [];
    private BodyFrame? current;

    public IReadOnlyList<Mounting> Mountings => mountings;

    /// <summary>The epochs in which forward could be told from backward neither by themselves nor by an earlier one.</summary>
    public int UnsureEpochs { get; private set; }

    /// <summary>The epochs whose mean acceleration is too far from 1 g for a sensor on the trunk.</summary>
    public int OffTrunkEpochs { get; private set; }

    /// <summary>The frame of the next epoch. Where its own evidence of forward is weak, the last clear epoch with the same up decides.</summary>
    public BodyFrame Next(double startS, TriaxialSeries walk)
    {
        OffTrunkEpochs += Math.Abs(walk.Mean.Length - 1) > LargestGravityErrorG ? 1 : 0;
        BodyFrame frame = BodyFrame.Of(walk);
        BodyFrame? alike = current?.Up.DegreesTo(frame.Up) < ChangeDegrees ? current : null;
        if (!IsClear(frame) && alike is { } earlier)
        {
            UnsureEpochs += IsClear(earlier) ? 0 : 1;
            return frame.Forward.Dot(earlier.Forward) < 0 ? frame.Reversed : frame;
        }

        if (alike is { } guess && !IsClear(guess))
        {
            mountings[^1] = mountings[^1] with { Forward = NearestAxis(frame.Forward) };
        }
        else if (alike is not { } known || known.Forward.DegreesTo(frame.Forward) >= ChangeDegrees)
        {
            mountings.Add(new(startS, NearestAxis(frame.Up), NearestAxis(frame.Forward)));
        }

        UnsureEpochs += IsClear(frame) ? 0 : 1;
        current = frame;
        return frame;
    }

    private static bool IsClear(BodyFrame frame) => frame.ForwardEvidence >= BodyFrame.LeastForwardEvidence;

    private static string NearestAxis(Vector3D direction)
    {
        int axis = Enumerable.Range(0, 3).MaxBy(index => Math.Abs(direction[index]));
        return $"{(direction[axis] < 0 ? '-' : '+')}{"xyz"[axis]}";
    }
}

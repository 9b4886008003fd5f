using GaitFunctions.Analysis.Signals;

namespace GaitFunctions.Pipeline.Simulation;

/// <summary>What to simulate. Equal options give equal samples.</summary>
internal sealed record SimulationOptions
{
    /// <summary>Chooses the walker, the course of the days and the noise.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Null is just long enough for <see cref="Epochs"/>. The recording begins at 08:00.</summary>
    public double? DurationS { get; init; }

    /// <summary>The number of 30 s epochs that the long walks hold. Null is 20 a day, and a few in a short recording.</summary>
    public int? Epochs { get; init; }

    /// <summary>An exact course of events, in place of <see cref="DurationS"/> and <see cref="Epochs"/>.</summary>
    public IReadOnlyList<Activity>? Script { get; init; }

    /// <summary>Null draws one from the seed. Give it for several recordings of one person, or for a chosen gait.</summary>
    public Walker? Walker { get; init; }

    public double RateHz { get; init; } = 100;

    /// <summary>The sensor's axes in the body's frame: up, right, forward.</summary>
    public Rotation Mounting { get; init; } = Rotation.Identity;

    /// <summary>The sensor clips at this many g.</summary>
    public double RangeG { get; init; } = 8;

    /// <summary>The sensor reads gain × acceleration + offset.</summary>
    public Vector3D Gain { get; init; } = new(1, 1, 1);

    public Vector3D OffsetG { get; init; }
}

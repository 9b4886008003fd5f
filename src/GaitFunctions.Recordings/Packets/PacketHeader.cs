namespace GaitFunctions.Recordings.Packets;

/// <summary>Whose recording a packet belongs to, as the gateway spelt it.</summary>
internal readonly record struct StreamId(string Cohort, string Participant, string Recording);

/// <summary>Everything in a gateway packet but its samples.</summary>
internal sealed record PacketHeader
{
    public required StreamId Stream { get; init; }

    /// <summary>Counts the recording's packets from 0.</summary>
    public required int Sequence { get; init; }

    /// <summary>The wearer's clock at <see cref="StartS"/> = 0, or null if the recording has no date.</summary>
    public DateTime? Origin { get; init; }

    /// <summary>The offset of that clock from UTC, where known.</summary>
    public TimeSpan? UtcOffset { get; init; }

    /// <summary>Time of the first sample, in seconds from the origin.</summary>
    public required double StartS { get; init; }

    public required double RateHz { get; init; }

    /// <summary>The sensor's range, where known.</summary>
    public double? RangeG { get; init; }

    /// <summary>Samples were lost between the previous packet and this one.</summary>
    public bool FollowsBreak { get; init; }

    /// <summary>The samples have been through a reader already: their clock is fitted and their faults are cut out.</summary>
    public bool IsPrepared { get; init; }

    public bool IsLast { get; init; }
}

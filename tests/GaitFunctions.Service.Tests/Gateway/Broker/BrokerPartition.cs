using System.Globalization;
using Amqp;
using Amqp.Framing;
using Amqp.Types;

namespace GaitFunctions.Service.Tests.Gateway.Broker;

/// <summary>An append-only log of events, numbered from 0.</summary>
internal sealed class BrokerPartition
{
    private readonly List<(byte[] Body, DateTime EnqueuedAt)> events = [];
    private readonly Lock gate = new();
    private int expired;

    public event Action? Appended;

    /// <summary>The sequence numbers that can still be read.</summary>
    public (long First, long Last) Range
    {
        get
        {
            lock (gate)
            {
                return (expired, events.Count - 1);
            }
        }
    }

    public void Append(IEnumerable<byte[]> bodies)
    {
        lock (gate)
        {
            events.AddRange(bodies.Select(body => (body, DateTime.UtcNow)));
        }

        Appended?.Invoke();
    }

    /// <summary>Lets the retention period pass for every event so far.</summary>
    public void Expire()
    {
        lock (gate)
        {
            expired = events.Count;
        }
    }

    public Message MessageAt(long sequence)
    {
        lock (gate)
        {
            (byte[] body, DateTime enqueuedAt) = events[(int)sequence];
            return new()
            {
                BodySection = new Data { Binary = body },
                MessageAnnotations = new()
                {
                    [new Symbol("x-opt-sequence-number")] = sequence,
                    [new Symbol("x-opt-offset")] = sequence.ToString(CultureInfo.InvariantCulture),
                    [new Symbol("x-opt-enqueued-time")] = enqueuedAt,
                },
            };
        }
    }
}

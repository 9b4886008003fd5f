using System.Globalization;
using Amqp.Framing;
using Amqp.Listener;
using Amqp.Types;

namespace GaitFunctions.Service.Tests.Gateway.Broker;

/// <summary>Sends a partition's events down one link, from the position in its filter, as far as credit allows.</summary>
internal sealed class PartitionReader : LinkEndpoint
{
    private readonly BrokerPartition partition;
    private readonly ListenerLink link;
    private readonly Lock gate = new();
    private long next;
    private int credit;

    public PartitionReader(BrokerPartition partition, ListenerLink link, Source source)
    {
        (this.partition, this.link) = (partition, link);

        // The filter reads like "amqp.annotation.x-opt-sequence-number > 41". Offsets here equal sequence numbers.
        string[] filter = ((string)source.FilterSet.Values.OfType<DescribedValue>().Single().Value).Split(' ');
        next = long.Parse(filter[2].Trim('\''), CultureInfo.InvariantCulture) + (filter[1] == ">" ? 1 : 0);
        partition.Appended += Send;
    }

    public override void OnFlow(FlowContext flowContext)
    {
        lock (gate)
        {
            credit = flowContext.Messages;
        }

        Send();
    }

    public override void OnDisposition(DispositionContext dispositionContext) => dispositionContext.Complete();

    public override void OnLinkClosed(ListenerLink link, Error error) => partition.Appended -= Send;

    private void Send()
    {
        lock (gate)
        {
            (long first, long last) = partition.Range;
            for (next = Math.Max(next, first); next <= last && credit > 0 && !link.IsClosed; credit--)
            {
                link.SendMessage(partition.MessageAt(next++));
            }
        }
    }
}

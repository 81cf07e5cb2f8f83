using System.Collections.Concurrent;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>Delivers an outbox in a node's name while the node itself may be connected. It leaves the node's status alone.</summary>
internal static class GuestLink
{
    private const int MostQueued = 1000;

    /// <summary>Runs until cancelled.</summary>
    public static Task RunAsync(
        string node,
        DeliveryOptions options,
        Outbox outbox,
        Action<string> log,
        CancellationToken cancellation
    )
    {
        var wake = new Signal(options.Link.Time);
        ConcurrentQueue<Ack> acks = [];
        outbox.Station.Stirred += wake.Raise;
        outbox.Committed += _ => wake.Raise();
        var client = new BrokerClient(node, $"guest-{Guid.NewGuid():N}", Receive);
        return Reconnector.RunAsync(options.Link, client, ServeAsync, log, cancellation);

        Task Receive(Incoming message)
        {
            if (
                !message.IsRetained
                && acks.Count < MostQueued
                && RecordJson.TryParse(message.Payload, MessageJson.Default.Ack) is { } ack
            )
            {
                outbox.Station.Hear(ack);
                acks.Enqueue(ack);
                wake.Raise();
            }
            return Task.CompletedTask;
        }

        async Task ServeAsync(BrokerSession session, CancellationToken stopping)
        {
            await session.SubscribeAsync([Topics.Of(node, Channel.Ack)], stopping);
            var sender = new Sender(node, options, outbox, session, acks);
            while (true)
            {
                if (!await sender.SendSomeAsync(hurry: true, stopping))
                    await wake.WaitAsync(sender.IdleTime, stopping);
            }
        }
    }
}

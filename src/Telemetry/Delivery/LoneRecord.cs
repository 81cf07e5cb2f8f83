using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>Delivers one record with no outbox, for a node that cannot start. It does not disturb one that is running.</summary>
public static class LoneRecord
{
    /// <exception cref="IOException">The station did not say in time that it has stored it.</exception>
    public static async Task DeliverAsync(NodeRecord record, LinkOptions link, CancellationToken cancellation)
    {
        string node = record.Node ?? throw new ArgumentException("The record names no node.", nameof(record));
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using BrokerSession session = await BrokerSession.OpenAsync(
            link,
            new BrokerClient(node, "lone", Hear),
            cancellation
        );
        await session.SubscribeAsync([Topics.Of(node, Channel.Ack)], cancellation);
        await session.PublishAsync(Topics.Of(node, RecordJson.ChannelOf(record)), RecordJson.ToBytes(record), cancellation);
        try
        {
            await stored.Task.WaitAsync(link.Timeout, link.Time, cancellation);
        }
        catch (TimeoutException silence)
        {
            throw new IOException("the station did not answer in time", silence);
        }

        Task Hear(Incoming message)
        {
            if (RecordJson.TryParse(message.Payload, MessageJson.Default.Ack)?.Stored.Contains(record.Id) == true)
                stored.TrySetResult();
            return Task.CompletedTask;
        }
    }
}

using System.Text;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>Publishes retained messages. One that is too large would end every connection before a record had passed.</summary>
internal sealed class RetainedTopics(Outbox outbox)
{
    private readonly HashSet<string> _reported = [],
        _withdrawn = [],
        _owed = [];

    /// <summary>Whether one was held back that may yet pass.</summary>
    public bool IsAnyOwed => _owed.Count > 0;

    /// <param name="goesStale">Whether the old message is withdrawn as soon as a new one is held back.</param>
    /// <returns>Whether it was sent.</returns>
    public async Task<bool> PublishAsync(
        BrokerSession session,
        string topic,
        string text,
        bool goesStale,
        CancellationToken cancellation
    )
    {
        byte[] payload = Encoding.UTF8.GetBytes(text);
        SizeLimits limits = session.Limits;
        bool wasWithdrawn = _withdrawn.Remove(topic);
        _owed.Remove(topic);

        // Only the station could tell whether a trial has passed a broker that drops in silence, and it does not hear these.
        if (
            payload.Length <= limits.ToStation.MostHopefulBytes
            && await session.TryPublishAsync(topic, payload, cancellation, retain: true)
        )
            return true;
        bool isHopeless = payload.Length > limits.MostHopefulBytes;
        if (!isHopeless)
            _owed.Add(topic);
        if (isHopeless && _reported.Add(topic))
            outbox.Report(
                Severity.Warning,
                "message_too_large",
                $"{topic} is withdrawn, since its {payload.Length} bytes do not pass. {limits.Advice}"
            );

        // An empty one clears the topic.
        if (!wasWithdrawn && (isHopeless || goesStale))
            await session.PublishAsync(topic, [], cancellation, retain: true);
        if (wasWithdrawn || isHopeless || goesStale)
            _withdrawn.Add(topic);
        return false;
    }
}

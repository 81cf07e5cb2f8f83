using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Receiving;

/// <summary>
/// Who is online, through one connection. Some brokers give retained messages only to a subscription with no wildcard, so a
/// node whose status has not come is asked after by name.
/// </summary>
internal sealed class Presence(StationStore store)
{
    // The most that AWS IoT takes in one request.
    private const int MostTopicsAtOnce = 8;

    private readonly HashSet<string> _known = [];
    private readonly HashSet<string> _toAsk = [.. store.ForgetWhoIsOnline()];

    public void TakeStatus(string node, bool isOnline)
    {
        _known.Add(node);
        _toAsk.Remove(node);
        store.SetStatus(node, isOnline);
    }

    /// <summary>A node that delivers is online, until its status says otherwise. One that cannot start sends only an event.</summary>
    /// <returns>Whether that is news.</returns>
    public bool TakeSignOfLife(string node, Channel channel)
    {
        if (channel == Channel.Event || !_known.Add(node))
            return false;
        _toAsk.Add(node);
        store.SetStatus(node, isOnline: true);
        return true;
    }

    public async Task AskAsync(BrokerSession session, CancellationToken cancellation)
    {
        string[] nodes = [.. _toAsk.Order(StringComparer.Ordinal)];
        _toAsk.Clear();
        try
        {
            foreach (string[] some in nodes.Chunk(MostTopicsAtOnce))
                await session.SubscribeAsync(some.Select(node => Topics.Of(node, Channel.Status)), cancellation);
        }
        catch (IOException)
        {
            // The broker takes no more subscriptions. A lost link ends the session by itself.
        }
    }
}

using MQTTnet;

namespace SnowRadar.Edge.Tests.Delivering;

internal enum LinkState
{
    Working,

    /// <summary>Connections end, and new ones are refused.</summary>
    Cut,

    /// <summary>Nothing passes, and nothing says so.</summary>
    Silent,
}

/// <summary>A broker and its network on a virtual clock. The station stands beside it; nodes are at the end of a link.</summary>
internal sealed class MemoryBroker(TimeProvider time, Random chance)
{
    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(300);

    private readonly List<MemoryClient> _clients = [];
    private readonly SortedDictionary<string, MqttApplicationMessage> _retained = new(StringComparer.Ordinal);

    /// <summary>Told the topic of each message that reaches the broker.</summary>
    public event Action<string> Published;

    public LinkState Link
    {
        get;
        set
        {
            field = value;
            foreach (MemoryClient client in _clients.Where(client => client.IsRemote && value == LinkState.Cut).ToList())
                client.Drop();
        }
    }

    /// <summary>The share of messages that it acknowledges and then drops, as Mosquitto does when a queue is full.</summary>
    public double DroppedShare { get; set; }

    /// <summary>Of a node's link.</summary>
    public double BitsPerSecond { get; set; } = double.PositiveInfinity;

    /// <summary>How long a message waits on its way to the station, as behind a slow bridge or a busy disk.</summary>
    public TimeSpan StationLag { get; set; }

    /// <summary>A larger message is acknowledged and dropped, as Mosquitto's <c>message_size_limit</c> does to MQTT 3.</summary>
    public int MostPayloadBytes { get; set; } = int.MaxValue;

    /// <summary>Told to a node as it connects, and a larger message ends the connection, as with MQTT 5.</summary>
    public uint? MostPacketBytes { get; set; }

    /// <summary>If not, <see cref="MostPacketBytes"/> only ends connections, as with MQTT 3.</summary>
    public bool TellsLimit { get; set; } = true;

    /// <summary>A larger message is refused, as Mosquitto's <c>message_size_limit</c> does to MQTT 5. It is not told beforehand.</summary>
    public int MostAcceptedBytes { get; set; } = int.MaxValue;

    /// <summary>The share of a node's messages, of any size, over which its connection ends.</summary>
    public double CutShare { get; set; }

    /// <summary>Told of each message that a client sends, whatever becomes of it.</summary>
    public event Action<MqttApplicationMessage> Offered;

    /// <summary>If not, only a subscription by name gets a retained message, as on AWS IoT.</summary>
    public bool RetainsForWildcards { get; set; } = true;

    public void Join(MemoryClient client) => _clients.Add(client);

    public void Leave(MemoryClient client, MqttApplicationMessage will)
    {
        if (_clients.Remove(client) && will is not null)
            Publish(will);
    }

    /// <summary>The way from a client to the broker.</summary>
    public async Task TravelAsync(MemoryClient client, CancellationToken cancellation, long bytes = 0)
    {
        if (!client.IsRemote)
            return;
        await Task.Delay(Latency + TimeSpan.FromSeconds(8 * bytes / BitsPerSecond), time, cancellation);
        if (Link == LinkState.Cut)
            throw new IOException("The network is unreachable.");
        if (Link == LinkState.Silent)
            await Task.Delay(Timeout.InfiniteTimeSpan, time, cancellation);
    }

    public string Retained(string topic) => _retained.GetValueOrDefault(topic)?.ConvertPayloadToString() ?? "";

    public bool EndsConnectionOver(MemoryClient client, MqttApplicationMessage message)
    {
        Offered?.Invoke(message);
        return message.Payload.Length + message.Topic.Length > MostPacketBytes
            || (client.IsRemote && CutShare > 0 && chance.NextDouble() < CutShare);
    }

    public void SendRetained(MemoryClient client, IEnumerable<string> filters)
    {
        string[] served = [.. filters.Where(filter => RetainsForWildcards || !filter.AsSpan().ContainsAny('+', '#'))];
        foreach (MqttApplicationMessage message in _retained.Values.Where(message => MemoryClient.Matches(served, message.Topic)))
            client.Receive(message);
    }

    public void Publish(MqttApplicationMessage message)
    {
        Published?.Invoke(message.Topic);
        if (message.Payload.Length > MostPayloadBytes)
            return;
        if (message.Retain)
            _retained[message.Topic] = message;
        foreach (MemoryClient client in _clients.Where(client => client.Wants(message.Topic)).ToList())
        {
            if ((client.IsRemote && Link != LinkState.Working) || chance.NextDouble() < DroppedShare)
                continue;
            if (client.IsRemote || StationLag == TimeSpan.Zero)
                client.Receive(message);
            else
                _ = PassLateAsync(client, message);
        }
    }

    private async Task PassLateAsync(MemoryClient client, MqttApplicationMessage message)
    {
        await Task.Delay(StationLag, time);
        if (client.IsConnected)
            client.Receive(message);
    }
}

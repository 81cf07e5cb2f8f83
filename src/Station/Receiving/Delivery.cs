using System.Text.Json;
using SnowRadar.Station.Storage;
using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Receiving;

/// <summary>Some messages sorted into what to store, what to set aside, and what to tell each node once that is done.</summary>
internal sealed class Delivery(DateTimeOffset now)
{
    public const int LargestMessageBytes = 256 << 10,
        KeptBytes = 4 << 10;

    private const int LongestName = 128,
        MostFlags = 32;

    private static readonly DateTimeOffset Earliest = new(1990, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public List<NodeRecord> Records { get; } = [];

    public List<RefusedMessage> Refused { get; } = [];

    public Dictionary<string, (List<string> Stored, List<string> Refused)> Acks { get; } = [];

    /// <summary>What nodes ask of the store. It is answered once the records that came before are in it.</summary>
    public List<(string Node, Reply Question)> Questions { get; } = [];

    /// <summary>Nodes whose acknowledgement must come whole, or they would take a refused record for stored with its batch.</summary>
    public HashSet<string> RefusedInBatch { get; } = [];

    public void Add(string node, Channel channel, Incoming message)
    {
        if (channel != Channel.Batch || message.Payload.Length > LargestMessageBytes)
        {
            if (TryAdd(node, channel, message.Payload, message.Topic) is { } id)
                AckTo(node).Stored.Add(id);
            return;
        }
        try
        {
            var batch = Batch.Unpack(message.Payload);
            foreach ((Channel inner, byte[] json) in batch.Records)
            {
                if (TryAdd(node, inner, json, message.Topic) is null)
                    RefusedInBatch.Add(node);
            }
            AckTo(node).Stored.Add(batch.Id);
        }
        catch (InvalidDataException damage)
        {
            SetAside(message.Topic, "malformed", damage.Message, message.Payload);
        }
    }

    public void SetAside(string topic, string reason, string detail, byte[] payload) =>
        Refused.Add(
            new RefusedMessage(
                topic[..Math.Min(topic.Length, 200)],
                reason,
                detail[..Math.Min(detail.Length, 300)],
                payload[..Math.Min(payload.Length, KeptBytes)]
            )
        );

    /// <summary>Made only for an id, since an empty acknowledgement has a node send everything again.</summary>
    private (List<string> Stored, List<string> Refused) AckTo(string node) =>
        Acks.TryGetValue(node, out var ack) ? ack : Acks[node] = ([], []);

    private static bool HasSaneValues(NodeRecord record) =>
        record.Id.Length is > 0 and <= NodeRecord.LongestId
        && record.Flags.Count <= MostFlags
        && record.Flags.All(flag => flag is { Length: <= LongestName })
        && record switch
        {
            ResultRecord result => Math.Abs(result.IncidenceDeg) <= 180
                && result is { Band.Length: <= LongestName, Radar: null or { Length: <= LongestName } }
                && result.Mueller is null or [{ Length: 4 }, { Length: 4 }, { Length: 4 }, { Length: 4 }],
            ProfileRecord profile => Math.Abs(profile.IncidenceDeg) <= 180
                && profile is { Polarisation.Length: <= LongestName, Radar: null or { Length: <= LongestName } },
            _ => true,
        };

    private string? TryAdd(string node, Channel channel, byte[] json, string topic)
    {
        (string reason, string detail) = ("oversized", $"The message is larger than {LargestMessageBytes} bytes.");
        try
        {
            if (json.Length <= LargestMessageBytes && RecordJson.Parse(channel, json) is var record)
            {
                // A number too large for a double reads as infinity, and shows only when it is written.
                RecordJson.ToBytes(record);
                (reason, detail) = FindFault(record, node);
                if (reason.Length == 0)
                {
                    Records.Add(record.Node is null ? record with { Node = node } : record);
                    return record.Id;
                }
            }
        }
        catch (Exception failure) when (failure is JsonException or ArgumentException or InvalidOperationException)
        {
            (reason, detail) = ("malformed", failure.Message);
        }

        SetAside(topic, reason, detail, json);
        if (MessageJson.FindId(json) is { } id)
            AckTo(node).Refused.Add(id);
        return null;
    }

    private (string Reason, string Detail) FindFault(NodeRecord record, string node) =>
        !HasSaneValues(record) ? ("malformed", "An id, a name, an angle or a list is out of bounds.")
        : (record.Node ?? node) != node ? ("wrong_node", "The record names another node than its topic does.")
        : record.Time is not { } time ? ("misdated", "The record has no time.")
        : record.IsUndated() ? ("", "")
        : time < Earliest ? ("misdated", "The time is before 1990, and not flagged clock_unset.")
        : time > now.AddDays(1)
            ? (
                "misdated",
                FormattableString.Invariant(
                    $"The time is {(time - now).TotalDays:0.#} days ahead of the station's clock. Check both clocks."
                )
            )
        : ("", "");
}

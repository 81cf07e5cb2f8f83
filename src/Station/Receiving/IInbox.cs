using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Receiving;

/// <summary>A record that passed every check. It has a time and names the node on whose topic it came.</summary>
/// <param name="Json">As the node wrote it, with any keys that this version does not know.</param>
public sealed record ReceivedRecord(NodeRecord Record, byte[] Json);

/// <summary>A message that is kept out of the data.</summary>
/// <param name="Node">Absent when the topic names no valid node.</param>
/// <param name="Reason">A stable name for counting, such as <c>malformed</c>.</param>
/// <param name="Detail">Plain words for the operator.</param>
/// <param name="Payload">Its first 4 KiB.</param>
public sealed record RefusedMessage(string Topic, string? Node, string Reason, string Detail, byte[] Payload);

/// <summary>Where the station puts what it receives. Calls come one at a time.</summary>
public interface IInbox
{
    /// <summary>Commits the records durably, dropping repeats. They are acknowledged if and only if this returns.</summary>
    void Store(IReadOnlyList<ReceivedRecord> records);

    void SetAside(IReadOnlyList<RefusedMessage> messages);

    /// <summary>The broker's view of a node's connection. It is repeated whenever the station connects.</summary>
    void SetStatus(string node, bool online);

    /// <summary>The end of a command, whoever sent it. May come more than once.</summary>
    void TakeReply(string node, Reply reply);
}

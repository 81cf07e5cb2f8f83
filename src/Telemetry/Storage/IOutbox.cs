using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Storage;

/// <summary>Where a node leaves its records for delivery.</summary>
public interface IOutbox
{
    /// <summary>Records that wait to be acknowledged.</summary>
    long Backlog { get; }

    /// <summary>Saves all the records in one transaction. Never waits for the network, and never throws for a bad disk.</summary>
    void Commit(params IReadOnlyList<NodeRecord> records);

    /// <summary>Adds to a node's health what only its delivery knows.</summary>
    HealthRecord WithDelivery(HealthRecord health) => health;
}

/// <summary>Gives an event its id, node and time, as the node does for its own.</summary>
public delegate EventRecord EventFactory(Severity severity, string kind, string message);

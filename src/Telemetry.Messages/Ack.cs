namespace SnowRadar.Telemetry.Messages;

/// <summary>
/// The station's word. With no ids at all it says that the station has just connected and missed what came before.
/// </summary>
public sealed record Ack
{
    /// <summary>Ids of the records and batches that are committed to the store.</summary>
    public required IReadOnlyList<string> Stored { get; init; }

    /// <summary>Ids of what was set aside. The node keeps these records, out of the way of the others.</summary>
    public IReadOnlyList<string>? Refused { get; init; }

    /// <summary>How many messages the node may now have unacknowledged.</summary>
    public required int Window { get; init; }

    /// <summary>Differs each time a station connects, so that a node checks it again. Absent from version 0.1.0.</summary>
    public string? Run { get; init; }

    /// <summary>The answer to <see cref="Reply.Spans"/>, in their order. <see cref="Stored"/> then holds the question's id.</summary>
    public IReadOnlyList<ScanTally>? Tallies { get; init; }
}

namespace SnowRadar.Telemetry.Messages;

/// <summary>Something that happened on a node, such as a look that failed.</summary>
public sealed record EventRecord : NodeRecord
{
    public required Severity Severity { get; init; }

    /// <summary>A stable name for programs, such as <c>look_failed</c>.</summary>
    public required string Kind { get; init; }

    /// <summary>Plain words for the operator.</summary>
    public required string Message { get; init; }

    public string? Scan { get; init; }

    public string? Device { get; init; }

    /// <summary>The first and the last slot, for an event that stands for a run of scans.</summary>
    public DateTimeOffset? From { get; init; }
    public DateTimeOffset? To { get; init; }
}

public enum Severity
{
    Info,
    Warning,
    Error,
}

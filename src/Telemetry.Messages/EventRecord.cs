namespace SnowRadar.Telemetry.Messages;

/// <summary>Something that happened on a node, such as a look that failed.</summary>
public sealed record EventRecord : NodeRecord
{
    [Field("info, warning or error.")]
    public required Severity Severity { get; init; }

    [Field("A stable name for programs, such as look_failed.")]
    public required string Kind { get; init; }

    [Field("Plain words for the operator.")]
    public required string Message { get; init; }

    [Field("The scan that it concerns.")]
    public string? Scan { get; init; }

    [Field("The device that it concerns.")]
    public string? Device { get; init; }

    [Field("The first slot of a run of scans that the event stands for, or when run-off began.")]
    public DateTimeOffset? From { get; init; }

    [Field("The last slot of that run.")]
    public DateTimeOffset? To { get; init; }
}

public enum Severity
{
    Info,
    Warning,
    Error,
}

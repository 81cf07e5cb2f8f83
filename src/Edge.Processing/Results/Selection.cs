using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Results;

/// <summary>Part of a season. What is left null matches everything.</summary>
public sealed record Selection
{
    /// <summary>Inclusive. What has no time is then left out.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Inclusive. What has no time is then left out.</summary>
    public DateTimeOffset? To { get; init; }

    public string? Node { get; init; }

    public string? Radar { get; init; }

    public string? Scan { get; init; }

    internal bool Takes(ResultRecord result) => Takes(result.Time, result.Node, result.Radar, result.Scan);

    internal bool Takes(LookStamp stamp) => Takes(stamp.Time, stamp.Node, stamp.Radar, stamp.Scan);

    private bool Takes(DateTimeOffset? time, string? node, string? radar, string? scan) =>
        (From is null || time >= From)
        && (To is null || time <= To)
        && (Node ?? node) == node
        && (Radar ?? radar) == radar
        && (Scan ?? scan) == scan;
}

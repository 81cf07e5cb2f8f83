namespace SnowRadar.Station.Storage;

/// <summary>Which stored records are wanted. What is left null matches everything.</summary>
public sealed record RecordFilter
{
    public string? Node { get; init; }

    public string? Radar { get; init; }

    /// <summary>Applies to results only.</summary>
    public string? Band { get; init; }

    /// <summary>Applies to profiles only.</summary>
    public string? Polarisation { get; init; }

    /// <summary>As commanded, matched to 0.01°.</summary>
    public double? IncidenceDeg { get; init; }

    public string? Scan { get; init; }

    /// <summary>Only records that carry this flag.</summary>
    public string? Flag { get; init; }

    /// <summary>Inclusive.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Inclusive.</summary>
    public DateTimeOffset? To { get; init; }

    /// <summary>The results or profiles that a reprocess has replaced, in place of the current ones.</summary>
    public bool IsReplaced { get; init; }

    internal string Table => IsReplaced ? "replaced" : "records";

    internal long FromMs => (From ?? DateTimeOffset.MinValue).ToUnixTimeMilliseconds();

    internal long ToMs => (To ?? DateTimeOffset.MaxValue).ToUnixTimeMilliseconds();
}

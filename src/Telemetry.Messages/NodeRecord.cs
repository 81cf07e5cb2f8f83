using System.Text.Json;
using System.Text.Json.Serialization;

namespace SnowRadar.Telemetry.Messages;

/// <summary>Something that a node reports and the station stores once.</summary>
public abstract record NodeRecord
{
    public const int LongestId = 128;

    /// <summary>Unique across nodes and re-imaged cards. The station drops repeats by it.</summary>
    [JsonPropertyOrder(-3)]
    public required string Id { get; init; }

    /// <summary>Absent for results computed from files.</summary>
    [JsonPropertyOrder(-2)]
    public string? Node { get; init; }

    /// <summary>Absent for files that carry no date.</summary>
    [JsonPropertyOrder(-1)]
    public DateTimeOffset? Time { get; init; }

    /// <summary>With <see cref="UptimeS"/>, lets a record from before the clock was set be re-dated.</summary>
    [JsonPropertyOrder(1)]
    public string? BootId { get; init; }

    [JsonPropertyOrder(1)]
    public double? UptimeS { get; init; }

    /// <summary>Names of everything doubtful, from <see cref="Flag"/>.</summary>
    [JsonPropertyOrder(2)]
    public IReadOnlyList<string> Flags
    {
        get;
        init => field = value ?? [];
    } = [];

    /// <summary>Keys from a newer node, which an older station keeps and passes on.</summary>
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? OtherKeys { get; set; }
}

using System.Text.Json;
using System.Text.Json.Serialization;

namespace SnowRadar.Telemetry.Messages;

/// <summary>Something that a node reports and the station stores once.</summary>
public abstract record NodeRecord
{
    public const int LongestId = 128;

    [Field("Unique across nodes and re-imaged cards. The station drops repeats by it.")]
    [JsonPropertyOrder(-3)]
    public required string Id { get; init; }

    [Field("The node's name. Absent for results computed from files.")]
    [JsonPropertyOrder(-2)]
    public string? Node { get; init; }

    [Field("When it was taken, in UTC. Absent for files that carry no date.", CfName = "time")]
    [JsonPropertyOrder(-1)]
    public DateTimeOffset? Time { get; init; }

    [Field("With uptime_s, lets a record from before the clock was set be re-dated.")]
    [JsonPropertyOrder(1)]
    public string? BootId { get; init; }

    [Field("s", "The time since the node booted.")]
    [JsonPropertyOrder(1)]
    public double? UptimeS { get; init; }

    [Field("The name of everything doubtful.")]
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

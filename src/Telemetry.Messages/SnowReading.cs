using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace SnowRadar.Telemetry.Messages;

/// <summary>One value of the <see cref="SnowHeadline"/>, with where and when it was measured.</summary>
/// <param name="Value">In the unit of its key. For <c>wet_snow</c>, 1 is wet and 0 dry.</param>
/// <param name="Flags">Only those that cast doubt on this value.</param>
internal sealed record SnowReading(double Value, DateTimeOffset Time, IReadOnlyList<string> Flags)
{
    /// <summary>With <see cref="High"/>, the 90% interval.</summary>
    public double? Low { get; init; }
    public double? High { get; init; }

    /// <summary>For <c>swe_change_mm</c>, the time that it is counted from.</summary>
    public DateTimeOffset? Since { get; init; }

    /// <summary>The look. Absent for <c>wet_snow</c>, which the scan's looks decide together.</summary>
    public string? Radar { get; init; }
    public string? Band { get; init; }
    public double? IncidenceDeg { get; init; }

    public JsonNode ToJson() => JsonNode.Parse(JsonSerializer.SerializeToUtf8Bytes(this, SnowJson.Default.SnowReading))!;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(UtcTimeConverter)]
)]
[JsonSerializable(typeof(SnowReading))]
internal sealed partial class SnowJson : JsonSerializerContext;

using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace SnowRadar.Telemetry.Messages;

/// <summary>The one JSON spelling of every message: on MQTT, over HTTP and on the command line.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    AllowDuplicateProperties = false,
    MaxDepth = 16,
    Converters =
    [
        typeof(UtcTimeConverter), typeof(SnakeCaseEnumConverter<Severity>), typeof(SnakeCaseEnumConverter<CommandAction>),
    ])]
[JsonSerializable(typeof(ResultRecord))]
[JsonSerializable(typeof(ProfileRecord))]
[JsonSerializable(typeof(EventRecord))]
[JsonSerializable(typeof(HealthRecord))]
[JsonSerializable(typeof(Command))]
[JsonSerializable(typeof(Reply))]
[JsonSerializable(typeof(Ack))]
public sealed partial class MessageJson : JsonSerializerContext
{
    /// <summary>The record as a row for tables and exports.</summary>
    public static JsonObject ToRow(NodeRecord record) =>
        JsonSerializer.SerializeToNode(record, record.GetType(), Default)!.AsObject();
}

internal sealed class SnakeCaseEnumConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, false)
    where T : struct, Enum;

internal sealed class UtcTimeConverter : JsonConverter<DateTimeOffset>
{
    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        // A time without a zone is UTC, never this machine's local time.
        DateTime time = reader.GetDateTime();
        return time.Kind == DateTimeKind.Local ? reader.GetDateTimeOffset().ToUniversalTime() : new(time, TimeSpan.Zero);
    }

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.UtcDateTime);
}

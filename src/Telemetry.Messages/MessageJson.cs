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
    Converters = [
        typeof(UtcTimeConverter),
        typeof(SnakeCaseEnumConverter<Severity>),
        typeof(SnakeCaseEnumConverter<CommandAction>),
    ]
)]
[JsonSerializable(typeof(ResultRecord))]
[JsonSerializable(typeof(ProfileRecord))]
[JsonSerializable(typeof(EventRecord))]
[JsonSerializable(typeof(HealthRecord))]
[JsonSerializable(typeof(Command))]
[JsonSerializable(typeof(Reply))]
[JsonSerializable(typeof(Ack))]
public sealed partial class MessageJson : JsonSerializerContext
{
    /// <summary>The keys that a row lacks if its frequency is not known.</summary>
    public static IReadOnlyList<string> FrequencyKeys { get; } = ["freq_ghz", "start_ghz", "stop_ghz"];

    /// <summary>The record as a row for tables and exports.</summary>
    /// <remarks>
    /// SerializeToNode would check our own keys for duplicates, which is slow and loads OpenSSL for a hash seed.
    /// </remarks>
    public static JsonObject ToRow(NodeRecord record)
    {
        JsonObject row = JsonNode.Parse(JsonSerializer.SerializeToUtf8Bytes(record, record.GetType(), Default))!.AsObject();
        foreach (string key in record is ResultRecord result && !result.HasFrequency() ? FrequencyKeys : [])
            row.Remove(key);
        return row;
    }

    /// <summary>The id of a message that may be wrong in every other way, so that its sender can be told.</summary>
    internal static string? FindId(ReadOnlySpan<byte> json)
    {
        try
        {
            var reader = new Utf8JsonReader(json);
            while (reader.Read())
            {
                if (
                    reader is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName }
                    && reader.ValueTextEquals("id"u8)
                    && reader.Read()
                )
                    return reader.GetString() is { Length: > 0 and <= NodeRecord.LongestId } id ? id : null;
            }
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            // It has no id that can be read.
        }
        return null;
    }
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

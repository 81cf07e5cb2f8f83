using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace SnowRadar.Telemetry.Messages;

/// <summary>Which channel carries which type of record, and the way to and from its bytes.</summary>
public static class RecordJson
{
    public static IReadOnlyList<Channel> Channels { get; } = [Channel.Result, Channel.Profile, Channel.Event, Channel.Health];

    public static Channel ChannelOf(NodeRecord record) => ChannelOf(record.GetType());

    public static Channel ChannelOf(Type type) => Channels.First(channel => TypeOn(channel).Type == type);

    public static byte[] ToBytes(NodeRecord record) =>
        JsonSerializer.SerializeToUtf8Bytes(record, record.GetType(), MessageJson.Default);

    /// <exception cref="JsonException">The bytes are not such a record.</exception>
    public static NodeRecord Parse(Channel channel, ReadOnlySpan<byte> json) => (NodeRecord)Parse(json, TypeOn(channel));

    /// <returns>Null if the bytes are not such a message.</returns>
    internal static T? TryParse<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return (T)Parse(json, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static object Parse(ReadOnlySpan<byte> json, JsonTypeInfo type) =>
        JsonSerializer.Deserialize(json, type) ?? throw new JsonException("The message is null.");

    internal static JsonTypeInfo TypeOn(Channel channel) =>
        channel switch
        {
            Channel.Result => MessageJson.Default.ResultRecord,
            Channel.Profile => MessageJson.Default.ProfileRecord,
            Channel.Event => MessageJson.Default.EventRecord,
            Channel.Health => MessageJson.Default.HealthRecord,
            _ => throw new JsonException($"The channel {channel} carries no records."),
        };
}

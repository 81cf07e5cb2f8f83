using System.Text;
using System.Text.Json;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>In the database a record's kind is the name of its channel, and its JSON is text.</summary>
internal static class RecordKind
{
    public const string Result = "result",
        Profile = "profile",
        Health = "health";

    public static string Of(Type type) => Topics.NameOf(RecordJson.ChannelOf(type));

    public static string ToJson(NodeRecord record) => Encoding.UTF8.GetString(RecordJson.ToBytes(record));

    public static T Parse<T>(byte[] json)
        where T : NodeRecord => (T)Parse(Of(typeof(T)), json);

    public static NodeRecord Parse(string kind, byte[] json)
    {
        try
        {
            return Topics.TryParseChannel(kind, out Channel channel)
                ? RecordJson.Parse(channel, json)
                : throw new JsonException("Its kind is unknown.");
        }
        catch (JsonException failure)
        {
            throw new InvalidDataException($"A {kind} in the station's database is damaged: {failure.Message}", failure);
        }
    }
}

using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace SnowRadar.Edge.Archive;

/// <summary>A JSON object whose last key is a checksum of the rest. Without one, a flipped bit is just another number.</summary>
internal static class SealedJson
{
    private static ReadOnlySpan<byte> Key => ",\"checksum\":\""u8;

    public static byte[] Encode<T>(T value, JsonTypeInfo<T> type)
    {
        ReadOnlySpan<byte> json = JsonSerializer.SerializeToUtf8Bytes(value, type).AsSpan()[..^1].TrimEnd("\r\n"u8);
        return [.. json, .. SealOf(json)];
    }

    /// <summary>Takes a file with no checksum too, as version 0.1.0 wrote them.</summary>
    /// <exception cref="JsonException">It is damaged.</exception>
    public static T Decode<T>(byte[] bytes, JsonTypeInfo<T> type) =>
        bytes.AsSpan().LastIndexOf(Key) is >= 0 and int end && !bytes.AsSpan(end).StartsWith(SealOf(bytes.AsSpan(0, end)))
            ? throw new JsonException("Its checksum is wrong.")
            : JsonSerializer.Deserialize(new MemoryStream(bytes), type) ?? throw new JsonException("It is empty.");

    /// <summary>For a file that has always had a checksum, so that damage to the key's name cannot switch the check off.</summary>
    /// <exception cref="JsonException">It is damaged.</exception>
    public static T DecodeSealed<T>(byte[] bytes, JsonTypeInfo<T> type) =>
        bytes.AsSpan().IndexOf(Key) >= 0 ? Decode(bytes, type) : throw new JsonException("Its checksum is missing.");

    private static byte[] SealOf(ReadOnlySpan<byte> json) =>
        [.. Key, .. Encoding.ASCII.GetBytes(Crc32C.Of(json).ToString("x8", CultureInfo.InvariantCulture)), .. "\"}"u8];
}

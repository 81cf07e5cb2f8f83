using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Storage;

/// <summary>A record as it waits: already JSON.</summary>
internal sealed record Parcel(long Seq, string Id, Channel Channel, string? Scan, byte[] Json)
{
    public static Parcel Of(NodeRecord record) =>
        new(0, record.Id, RecordJson.ChannelOf(record), (record as ResultRecord)?.Scan, RecordJson.ToBytes(record));

    /// <summary>Takes the columns of a row, which damage may have turned into anything.</summary>
    /// <param name="checksum">Version 1 wrote none, so its rows are checked by reading them.</param>
    /// <returns>Null if the row is damaged.</returns>
    public static Parcel? FromRow(long seq, object? id, object? channel, object? scan, object? json, object? checksum)
    {
        if (
            id is not string key
            || json is not byte[] bytes
            || !Topics.TryParseChannel(channel as string ?? "", out Channel kind)
        )
            return null;
        var parcel = new Parcel(seq, key, kind, scan as string, bytes);
        return (checksum is null or DBNull ? parcel.IsReadable() : checksum.Equals(parcel.Checksum())) ? parcel : null;
    }

    /// <summary>CRC-32C of all its columns. SQLite itself checks only the structure of its pages.</summary>
    public long Checksum() => ~Crc(Crc(uint.MaxValue, Encoding.UTF8.GetBytes($"{Id}\n{Topics.NameOf(Channel)}\n{Scan}\n")), Json);

    private static uint Crc(uint crc, ReadOnlySpan<byte> bytes)
    {
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
            crc = BitOperations.Crc32C(crc, word);
        foreach (byte rest in bytes[^(bytes.Length % sizeof(ulong))..])
            crc = BitOperations.Crc32C(crc, rest);
        return crc;
    }

    private bool IsReadable()
    {
        try
        {
            return RecordJson.Parse(Channel, Json).Id == Id;
        }
        catch (Exception damage) when (damage is JsonException or InvalidOperationException)
        {
            return false;
        }
    }
}

/// <param name="Reply">Null while it runs, and if the node stopped during it.</param>
internal sealed record ObeyedCommand(string Id, byte[]? Reply);

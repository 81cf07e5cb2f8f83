using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace SnowRadar.Telemetry.Messages;

/// <summary>Many records in one message, for a link that is paid by the byte.</summary>
/// <remarks>Brotli over lines of text: first the batch's id, then for each record its channel, a space and its JSON.</remarks>
public sealed record Batch(string Id, IReadOnlyList<(Channel Channel, byte[] Json)> Records)
{
    public const int MostUnpackedBytes = 2 << 20;

    // This window still spans a scan's records. With any larger one, Brotli clears a table of 32 MB for every batch.
    private const int Quality = 9,
        WindowBits = 16;

    /// <exception cref="InvalidDataException">The bytes are not a batch, or unpack to more than the limit.</exception>
    public static Batch Unpack(ReadOnlySpan<byte> payload)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(MostUnpackedBytes);
        try
        {
            return BrotliDecoder.TryDecompress(payload, buffer.AsSpan(0, MostUnpackedBytes), out int length)
                ? Parse(buffer.AsSpan(0, length))
                : throw new InvalidDataException("The batch is not Brotli, or unpacks to more than 2 MiB.");
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public byte[] Pack()
    {
        var text = new ArrayBufferWriter<byte>();
        Encoding.UTF8.GetBytes(Id, text);
        foreach ((Channel channel, byte[] json) in Records)
        {
            Encoding.UTF8.GetBytes($"\n{Topics.NameOf(channel)} ", text);
            text.Write(json);
        }
        byte[] packed = new byte[BrotliEncoder.GetMaxCompressedLength(text.WrittenCount)];
        return BrotliEncoder.TryCompress(text.WrittenSpan, packed, out int length, Quality, WindowBits)
            ? packed[..length]
            : throw new InvalidOperationException("The batch did not fit its bound.");
    }

    private static Batch Parse(ReadOnlySpan<byte> text)
    {
        string? id = null;
        List<(Channel, byte[])> records = [];
        foreach (Range range in text.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = text[range];
            int space = line.IndexOf((byte)' ');
            if (id is null)
                id = line.Length is > 0 and <= 128
                    ? Encoding.UTF8.GetString(line)
                    : throw new InvalidDataException("The batch has no id.");
            else if (space > 0 && Topics.TryParseChannel(Encoding.UTF8.GetString(line[..space]), out Channel channel))
                records.Add((channel, line[(space + 1)..].ToArray()));
            else
                throw new InvalidDataException("A line of the batch names no channel.");
        }
        return new Batch(id!, records);
    }
}

using System.Buffers;
using SnowRadar.Formats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SnowRadar.Edge.Archive;

internal enum RecordKind : ushort
{
    Look = 1,
    SharedSweep = 2,
    SharedText = 3,
    Bundle = 4,
}

/// <summary>The fixed start of every stored record. A short label and then the body follow it.</summary>
/// <remarks>Each of the three has its own checksum, so a reader can trust a label and skip the body unread.</remarks>
internal readonly record struct RecordHeader(RecordKind Kind, int LabelBytes, int BodyBytes, uint LabelCrc, uint BodyCrc)
{
    public const int Size = 28;
    public const int MaxLabelBytes = 1 << 16;
    public const int MaxBodyBytes = 1 << 30;
    private const ushort Version = 1;

    public static ReadOnlySpan<byte> Magic => "SRAW"u8;

    public long RecordBytes => (long)Size + LabelBytes + BodyBytes;

    /// <summary>Writes a whole record.</summary>
    public static void Write(IBufferWriter<byte> output, RecordKind kind, ReadOnlySpan<byte> label, ReadOnlySpan<byte> body)
    {
        if (label.Length > MaxLabelBytes || body.Length > MaxBodyBytes)
            throw new IOException($"A record of {body.Length:N0} bytes with a label of {label.Length:N0} is too large to store.");

        Span<byte> header = stackalloc byte[Size];
        Magic.CopyTo(header);
        WriteUInt16LittleEndian(header[4..], Version);
        WriteUInt16LittleEndian(header[6..], (ushort)kind);
        WriteInt32LittleEndian(header[8..], label.Length);
        WriteInt32LittleEndian(header[12..], body.Length);
        WriteUInt32LittleEndian(header[16..], Crc32C.Of(label));
        WriteUInt32LittleEndian(header[20..], Crc32C.Of(body));
        WriteUInt32LittleEndian(header[24..], Crc32C.Of(header[..24]));
        output.Write(header);
        output.Write(label);
        output.Write(body);
    }

    /// <returns>Null unless <paramref name="bytes"/> start with an intact header.</returns>
    /// <exception cref="InputException">The header is intact, but of a newer version.</exception>
    public static RecordHeader? Read(ReadOnlySpan<byte> bytes, string path)
    {
        if (bytes.Length < Size || !bytes.StartsWith(Magic) || ReadUInt32LittleEndian(bytes[24..]) != Crc32C.Of(bytes[..24]))
            return null;

        ushort version = ReadUInt16LittleEndian(bytes[4..]);
        if (version > Version)
        {
            throw new InputException(
                $"written in format version {version}, and this program reads up to version {Version}. Update snowradar.",
                path
            );
        }

        var header = new RecordHeader(
            (RecordKind)ReadUInt16LittleEndian(bytes[6..]),
            ReadInt32LittleEndian(bytes[8..]),
            ReadInt32LittleEndian(bytes[12..]),
            ReadUInt32LittleEndian(bytes[16..]),
            ReadUInt32LittleEndian(bytes[20..])
        );
        return header is { LabelBytes: >= 0 and <= MaxLabelBytes, BodyBytes: >= 0 and <= MaxBodyBytes } ? header : null;
    }
}

using System.Buffers;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Formats;

namespace SnowRadar.Edge.Archive;

/// <summary>A file of one record: a few sweeps under a label of the caller's own, checksummed and versioned.</summary>
internal static class SweepBundle
{
    public static byte[] Encode(ReadOnlySpan<byte> label, IReadOnlyList<Sweep> sweeps)
    {
        var output = new ArrayBufferWriter<byte>();
        RecordHeader.Write(output, RecordKind.Bundle, label, SweepCodec.Encode(sweeps));
        return output.WrittenSpan.ToArray();
    }

    /// <exception cref="InputException">The file is damaged, or of a newer version.</exception>
    public static (byte[] Label, IReadOnlyList<Sweep> Sweeps) Decode(ReadOnlySpan<byte> bytes, string path)
    {
        if (RecordHeader.Read(bytes, path) is not { Kind: RecordKind.Bundle } header || header.RecordBytes != bytes.Length)
            throw new InputException("the file is cut short or damaged, or was not written by snowradar.", path);

        ReadOnlySpan<byte> label = bytes.Slice(RecordHeader.Size, header.LabelBytes),
            body = bytes[^header.BodyBytes..];
        if (Crc32C.Of(label) != header.LabelCrc || Crc32C.Of(body) != header.BodyCrc)
            throw new InputException("the file is damaged: its checksum is wrong.", path);
        try
        {
            return (label.ToArray(), SweepCodec.Decode(body));
        }
        catch (InvalidDataException damage)
        {
            throw new InputException($"the file is damaged: {damage.Message}.", path, inner: damage);
        }
    }
}

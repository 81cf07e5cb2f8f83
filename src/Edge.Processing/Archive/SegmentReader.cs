using System.Buffers;

namespace SnowRadar.Edge.Archive;

internal readonly record struct StoredRecord(long Offset, RecordHeader Header, byte[] Label);

/// <summary>Walks the records of one archive file, and finds the next intact one after damage.</summary>
internal sealed class SegmentReader(Stream file, string path, Action<string> warn) : IDisposable
{
    private const int SearchBytes = 1 << 16;

    private readonly long _length = file.Length;
    private readonly byte[] _header = new byte[RecordHeader.Size];

    /// <summary>The records whose header and label are intact. Their bodies are not read.</summary>
    public IEnumerable<StoredRecord> Records()
    {
        long offset = 0;
        while (offset < _length)
        {
            RecordHeader? found = HeaderAt(offset);
            if (offset + (found?.RecordBytes ?? RecordHeader.Size) > _length)
            {
                Warn(offset, "skipped an unfinished last record, as a power cut or a full disk leaves");
                yield break;
            }
            if (found is not { } header)
            {
                long next = NextHeaderAfter(offset);
                Warn(offset, $"skipped {next - offset:N0} damaged bytes");
                offset = next;
                continue;
            }

            byte[] label = new byte[header.LabelBytes];
            if (TryRead(offset + RecordHeader.Size, label) && Crc32C.Of(label) == header.LabelCrc)
                yield return new StoredRecord(offset, header, label);
            else
                Warn(offset, "skipped a record whose label is damaged");
            offset += header.RecordBytes;
        }
    }

    /// <exception cref="InvalidDataException">The body is damaged.</exception>
    public T ReadBody<T>(StoredRecord record, Func<ReadOnlySpan<byte>, T> decode)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(record.Header.BodyBytes);
        try
        {
            Span<byte> body = buffer.AsSpan(0, record.Header.BodyBytes);
            if (!TryRead(record.Offset + RecordHeader.Size + record.Header.LabelBytes, body))
                throw new InvalidDataException("the disk cannot read it");
            return Crc32C.Of(body) == record.Header.BodyCrc
                ? decode(body)
                : throw new InvalidDataException("its checksum is wrong");
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public void Warn(long offset, string what) => warn($"{path}, byte {offset}: {what}.");

    public void Dispose() => file.Dispose();

    private RecordHeader? HeaderAt(long offset) => TryRead(offset, _header) ? RecordHeader.Read(_header, path) : null;

    private long NextHeaderAfter(long offset)
    {
        byte[] buffer = new byte[SearchBytes];
        for (long start = offset + 1; start < _length; start += SearchBytes - RecordHeader.Size)
        {
            Span<byte> window = buffer.AsSpan(0, (int)Math.Min(SearchBytes, _length - start));
            if (!TryRead(start, window))
                continue;
            for (int at = 0; window[at..].IndexOf(RecordHeader.Magic) is >= 0 and int ahead; at += ahead + 1)
            {
                if (RecordHeader.Read(window[(at + ahead)..], path) is not null)
                    return start + at + ahead;
            }
        }
        return _length;
    }

    // A worn card fails block by block, and the blocks beyond are still worth having.
    private bool TryRead(long offset, Span<byte> bytes)
    {
        try
        {
            file.Position = offset;
            return file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
        }
        catch (IOException)
        {
            return false;
        }
    }
}

using System.Text;
using Microsoft.Win32.SafeHandles;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SnowRadar.Telemetry.Storage;

/// <summary>Reads rows straight from the pages of a closed SQLite file and its log, and writes nothing.</summary>
/// <remarks>
/// SQLite reaches a row only through the pages above it, and needs a writable disk to open a log. This takes each leaf on its
/// own, so a damaged page costs only its own rows. The layout is that of sqlite.org/fileformat2.html. The caller checks each row.
/// </remarks>
internal sealed class SqlitePages : IDisposable
{
    // SQLite's default. The header's word for it may be what is damaged.
    private const int PageBytes = 4096;
    private const int LogHeadBytes = 32,
        FrameHeadBytes = 24,
        MostRowBytes = 16 << 20;
    private const byte TableLeaf = 13;

    private readonly SafeFileHandle? _file,
        _log;
    private readonly Dictionary<long, long> _offsetsInLog = [];
    private readonly byte[] _page = new byte[PageBytes];

    public SqlitePages(string path)
    {
        (_file, _log) = (TryOpen(path), TryOpen(path + "-wal"));
        IndexLog();
    }

    /// <summary>Where every row of every table lies, in the order of their row ids.</summary>
    public List<Cell> Cells()
    {
        HashSet<long> free = FreePages();
        long pages = _file is null ? 0 : RandomAccess.GetLength(_file) / PageBytes;
        List<Cell> cells = [];
        foreach (long page in Enumerable.Range(1, (int)pages).Select(page => (long)page).Union(_offsetsInLog.Keys))
        {
            if (free.Contains(page) || !TryRead(page) || _page[0] != TableLeaf)
                continue;
            int count = Math.Min((int)ReadUInt16BigEndian(_page.AsSpan(3)), (PageBytes - 8) / 2);
            for (int index = 0; index < count; index++)
            {
                int at = ReadUInt16BigEndian(_page.AsSpan(8 + 2 * index));
                (long bytes, long rowId) = (Varint(_page, ref at), Varint(_page, ref at));
                if (at < PageBytes && bytes is > 0 and <= MostRowBytes)
                    cells.Add(new Cell(rowId, page, at, (int)bytes));
            }
        }
        return [.. cells.OrderBy(cell => cell.RowId)];
    }

    /// <returns>Each a long, a string, bytes or null. Empty if the row cannot be read.</returns>
    public object?[] Columns(Cell cell)
    {
        if (Payload(cell) is not { } row)
            return [];
        int at = 0;
        long headBytes = Varint(row, ref at),
            start = headBytes;
        List<object?> columns = [];
        while (at < headBytes && headBytes <= row.Length)
        {
            long type = Varint(row, ref at);
            long bytes = type switch
            {
                >= 12 => (type - 12) / 2,
                >= 0 and <= 4 => type,
                5 => 6,
                6 or 7 => 8,
                _ => 0,
            };
            if (bytes > row.Length - start)
                return [];
            byte[] value = row[(int)start..(int)(start += bytes)];
            columns.Add(
                type switch
                {
                    >= 12 => type % 2 == 0 ? value : Encoding.UTF8.GetString(value),
                    8 or 9 => type - 8,
                    >= 1 and <= 6 => value.Skip(1).Aggregate((long)(sbyte)value[0], (sum, next) => (sum << 8) | next),
                    _ => null,
                }
            );
        }
        return [.. columns];
    }

    public void Dispose()
    {
        _file?.Dispose();
        _log?.Dispose();
    }

    private static SafeFileHandle? TryOpen(string path)
    {
        try
        {
            return File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool TryRead(SafeFileHandle? file, long offset, Span<byte> bytes)
    {
        try
        {
            return file is not null && RandomAccess.Read(file, bytes, offset) == bytes.Length;
        }
        catch (IOException)
        {
            return false;
        }
    }

    /// <summary>Past the end of the bytes it reads zeros.</summary>
    private static long Varint(byte[] bytes, ref int at)
    {
        long value = 0;
        for (int count = 1; count < 9; count++)
        {
            byte next = at++ < bytes.Length ? bytes[at - 1] : (byte)0;
            value = (value << 7) | (next & 0x7FL);
            if (next < 0x80)
                return value;
        }
        return (value << 8) | (at++ < bytes.Length ? bytes[at - 1] : 0L);
    }

    private bool TryRead(long page) =>
        _offsetsInLog.TryGetValue(page, out long offset)
            ? TryRead(_log, offset, _page)
            : page > 0 && TryRead(_file, (page - 1) * PageBytes, _page);

    /// <summary>The newest committed copy of each page. Frames with another salt than the first are from an earlier log.</summary>
    private void IndexLog()
    {
        byte[] head = new byte[FrameHeadBytes];
        List<(long Page, long Offset)> pending = [];
        long? salt = null;
        for (long at = LogHeadBytes; TryRead(_log, at, head); at += FrameHeadBytes + PageBytes)
        {
            if ((salt ??= ReadInt64BigEndian(head.AsSpan(8))) != ReadInt64BigEndian(head.AsSpan(8)))
                continue;
            pending.Add((ReadUInt32BigEndian(head), at + FrameHeadBytes));
            if (ReadUInt32BigEndian(head.AsSpan(4)) == 0)
                continue;
            pending.ForEach(frame => _offsetsInLog[frame.Page] = frame.Offset);
            pending.Clear();
        }
    }

    /// <summary>They may still hold rows that were deleted.</summary>
    private HashSet<long> FreePages()
    {
        HashSet<long> free = [];
        long trunk = TryRead(1) ? ReadUInt32BigEndian(_page.AsSpan(32)) : 0;
        while (TryRead(trunk) && _page[0] != TableLeaf && free.Add(trunk))
        {
            long leaves = Math.Min(ReadUInt32BigEndian(_page.AsSpan(4)), PageBytes / 4 - 2);
            for (int leaf = 0; leaf < leaves; leaf++)
                free.Add(ReadUInt32BigEndian(_page.AsSpan(8 + 4 * leaf)));
            trunk = ReadUInt32BigEndian(_page);
        }
        return free;
    }

    /// <summary>A long row begins in its leaf, and goes on through a chain of pages.</summary>
    private byte[]? Payload(Cell cell)
    {
        const int MostInLeaf = PageBytes - 35,
            LeastInLeaf = (PageBytes - 12) * 32 / 255 - 23,
            InChainedPage = PageBytes - 4;
        int fitted = LeastInLeaf + (cell.Bytes - LeastInLeaf) % InChainedPage;
        int done =
            cell.Bytes <= MostInLeaf ? cell.Bytes
            : fitted <= MostInLeaf ? fitted
            : LeastInLeaf;
        if (!TryRead(cell.Page) || cell.Offset + done + (done < cell.Bytes ? 4 : 0) > PageBytes)
            return null;
        byte[] row = new byte[cell.Bytes];
        _page.AsSpan(cell.Offset, done).CopyTo(row);
        for (int link = cell.Offset + done; done < row.Length; done += InChainedPage, link = 0)
        {
            if (!TryRead(ReadUInt32BigEndian(_page.AsSpan(link))))
                return null;
            _page.AsSpan(4, Math.Min(InChainedPage, row.Length - done)).CopyTo(row.AsSpan(done));
        }
        return row;
    }

    public readonly record struct Cell(long RowId, long Page, int Offset, int Bytes);
}

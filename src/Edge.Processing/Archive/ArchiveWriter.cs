using System.Diagnostics.CodeAnalysis;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Archive;

/// <summary>Keeps raw looks on disk, within a quota. One writer to a folder, and one caller at a time.</summary>
/// <remarks>
/// Nothing is ever rewritten: a look is one append, and every start or failed write begins a new file. So a power cut can
/// damage only the look being written, and there is no repair step that could itself be interrupted.
/// </remarks>
public sealed class ArchiveWriter
{
    private const long MaxSegmentBytes = 16_000_000;

    // The quota drops whole files, so a small quota needs small files.
    private const int FewestSegments = 16;

    // A young archive is a file or two, and no low disk is worth most of it.
    private const int FewestSegmentsToDropOne = 6;

    private readonly string _folder;
    private readonly ArchiveSettings _settings;
    private readonly IDisk _disk;
    private readonly Action<string> _onDropped;
    private readonly HighWater _highWater;
    private Queue<Segment> _closed;
    private long _closedBytes;
    private Segment _open;
    private LookEncoder _encoder;

    /// <param name="folder">The archive's folder.</param>
    /// <param name="settings">Its limits.</param>
    /// <param name="disk">Where that folder is.</param>
    /// <param name="onDropped">Told, in plain words, of all raw data that is dropped to make room.</param>
    public ArchiveWriter(string folder, ArchiveSettings settings, IDisk disk, Action<string> onDropped)
    {
        (_folder, _settings, _disk, _onDropped) = (folder, settings, disk, onDropped);
        _highWater = new HighWater(folder, disk);
        BeginAfter(number: 0);
    }

    /// <summary>The size of the whole archive.</summary>
    public long Bytes => _closedBytes + _open.Bytes;

    /// <summary>Returns once the look would survive a power cut.</summary>
    /// <exception cref="IOException">The look is not stored. A later one may be.</exception>
    public void Append(ArchivedLook look)
    {
        // Someone has moved the open file away, and with it the sky sweep and calibration that later looks refer to.
        if (_open.Bytes > 0 && SizeOnDisk(_open) != _open.Bytes)
            BeginAfter(_open.Number);
        if (_open.Bytes >= Math.Min(MaxSegmentBytes, _settings.QuotaBytes / FewestSegments))
            CloseSegment();
        try
        {
            ReadOnlySpan<byte> records = _encoder.Encode(look).Span;
            MakeRoom(records.Length);
            _disk.Append(_open.Path, records);
            _open = _open with { Bytes = _open.Bytes + records.Length };
        }
        catch (IOException)
        {
            AbandonSegment();
            throw;
        }
    }

    /// <summary>Takes stock of the folder, and begins a new file.</summary>
    [MemberNotNull(nameof(_closed), nameof(_open), nameof(_encoder))]
    private void BeginAfter(long number)
    {
        _closed = new Queue<Segment>(Segment.List(_folder, _disk));
        _closedBytes = _closed.Sum(segment => segment.Bytes);
        _open = Segment.Empty(_folder, Math.Max(number, _closed.LastOrDefault()?.Number ?? 0) + 1);
        _encoder = new LookEncoder();
    }

    private void MakeRoom(int bytes)
    {
        if (bytes > _settings.QuotaBytes - _open.Bytes)
            throw new IOException($"A look of {bytes / 1e6:0.###} MB does not fit the archive's quota. Raise archive.quota_mb.");

        while (Bytes + bytes > _settings.QuotaBytes)
            DropOldest($"its quota of {_settings.QuotaBytes / 1e6:0.###} MB is full");

        // A disk that something else is filling stops the archive growing, but must not eat the season.
        long freeBytes = _disk.FreeBytes(_folder);
        if (freeBytes - bytes >= _settings.KeepFreeBytes || freeBytes > Bytes || _closed.Count == 0)
            return;
        long markBytes = Math.Max(Bytes, _highWater.BytesFrom(_closed.Peek().Number) ?? 0);
        while (
            Bytes + bytes > markBytes
            && _closed.TryPeek(out Segment? oldest)
            && oldest.Bytes <= markBytes / FewestSegmentsToDropOne
        )
        {
            DropOldest($"the disk is nearly full (archive.keep_free_mb is {_settings.KeepFreeBytes / 1e6:0.###})");
            _highWater.Set(markBytes, _closed.TryPeek(out Segment? next) ? next.Number : _open.Number);
        }
    }

    private void DropOldest(string reason)
    {
        Segment oldest = _closed.Peek();
        List<LookStamp> lost = [.. new ArchiveReader(_folder, _disk, warn: _ => { }).Stamps(oldest)];
        _disk.Delete(oldest.Path);
        _closedBytes -= _closed.Dequeue().Bytes;
        string span = lost.Count == 0 ? "" : $", from scan {lost[0].Scan} to scan {lost[^1].Scan}";
        _onDropped($"The archive dropped its oldest raw data because {reason}: {lost.Count} looks{span}.");
    }

    private void AbandonSegment()
    {
        // While a disk stays full, each attempt would otherwise leave a stub of a file.
        if (_open.Bytes == 0)
            TryDelete(_open.Path);
        _open = _open with { Bytes = SizeOnDisk(_open) };
        if (_open.Bytes > 0)
            CloseSegment();
        else
            _encoder = new LookEncoder();
    }

    private void TryDelete(string path)
    {
        try
        {
            _disk.Delete(path);
        }
        catch (IOException)
        {
            // The write's own failure is the one to report.
        }
    }

    private long SizeOnDisk(Segment segment)
    {
        try
        {
            using Stream file = _disk.OpenRead(segment.Path);
            return file.Length;
        }
        catch (FileNotFoundException)
        {
            return 0;
        }
        catch (IOException)
        {
            // It may end in half a record, so it must count as used.
            return Math.Max(1, segment.Bytes);
        }
    }

    private void CloseSegment()
    {
        _closed.Enqueue(_open);
        _closedBytes += _open.Bytes;
        _open = Segment.Empty(_folder, _open.Number + 1);
        _encoder = new LookEncoder();
    }
}

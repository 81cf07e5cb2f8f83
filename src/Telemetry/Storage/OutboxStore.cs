using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Storage;

/// <summary>Gives the outbox a table that works, whatever the disk does. One caller at a time.</summary>
/// <remarks>
/// A damaged file is mended. While it cannot be written, a table in memory stands in, and is fed from the file bit by bit.
/// </remarks>
internal sealed class OutboxStore : IDisposable
{
    private const long MostBytesInMemory = 8 << 20,
        FedBytes = 2 << 20;

    // No record is shorter, so this bounds how many a file can have lost.
    private const int LeastRecordBytes = 200;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMinutes(1),
        CheckInterval = TimeSpan.FromDays(1);

    private readonly OutboxFile? _file;
    private readonly TimeProvider _time;
    private readonly Action<Severity, string, string> _report;
    private readonly Action<long> _lost;
    private OutboxTable _table = null!;
    private bool _isInMemory;
    private long _fedUntilSeq,
        _unfed,
        _lookedAt;

    /// <param name="file">Null keeps everything in memory.</param>
    /// <param name="lost">Told at most how many records are gone.</param>
    /// <exception cref="NotSupportedException">A newer version wrote the file.</exception>
    public OutboxStore(OutboxFile? file, TimeProvider time, Action<Severity, string, string> report, Action<long> lost)
    {
        (_file, _time, _report, _lost, _lookedAt) = (file, time, report, lost, time.GetTimestamp());
        if (file is null)
            (_table, _isInMemory) = (new OutboxTable(":memory:", MostBytesInMemory), true);
        else
            Reopen(mustMend: false);
    }

    /// <summary>Changes with the table, after which the places of records mean nothing.</summary>
    public int Generation { get; private set; }

    public long Count => _table.Count + _unfed;

    public bool HasUnfed => _unfed > 0;

    /// <param name="work">Is run again on the next table if this one fails.</param>
    public T Use<T>(Func<OutboxTable, T> work)
    {
        bool hasMended = false;
        while (true)
        {
            try
            {
                return work(_table);
            }
            catch (Exception failure) when (!_isInMemory && OutboxFile.IsFailure(failure))
            {
                _table.Dispose();
                if (OutboxFile.IsDamage(failure) && !hasMended)
                    Reopen(mustMend: hasMended = true);
                else
                    StandIn(failure);
            }
        }
    }

    /// <summary>Feeds the table in memory, and now and then tries the disk again, or checks it.</summary>
    public void Tend()
    {
        if (_time.GetElapsedTime(_lookedAt) >= (_isInMemory ? RetryInterval : CheckInterval))
        {
            _lookedAt = _time.GetTimestamp();
            if (_isInMemory)
                ReturnToDisk();
            // Checking a long backlog would hold up a scan. Its records are still checked as they are sent.
            else if (_table.Bytes < MostBytesInMemory)
                Use(table => table.Verify());
        }
        if (_unfed > 0 && _table.Count < 100)
            Feed();
    }

    public void Dispose()
    {
        if (_isInMemory)
            ReturnToDisk();
        _table.Dispose();
    }

    private void Reopen(bool mustMend)
    {
        try
        {
            (_table, Generation) = (OpenSound(mustMend), Generation + 1);
        }
        catch (Exception failure) when (OutboxFile.IsFailure(failure))
        {
            StandIn(failure);
        }
    }

    private OutboxTable OpenSound(bool mustMend)
    {
        try
        {
            if (!mustMend)
                return _file!.Open();
        }
        catch (Exception failure) when (OutboxFile.IsDamage(failure))
        {
            // It is mended below.
        }
        long mostLost = _file!.Bytes / LeastRecordBytes + 1;
        (string aside, long saved) = _file.Mend(_fedUntilSeq);
        _fedUntilSeq = 0;
        _report(
            Severity.Error,
            "outbox_damaged",
            $"The outbox was damaged, and is kept as {aside}. {saved} records were saved. Lost results are rebuilt from the archive."
        );
        _lost(mostLost);
        return _file.Open();
    }

    private void StandIn(Exception failure)
    {
        _report(Severity.Error, "outbox_failed", $"The outbox cannot be written, so records wait in memory. {failure.Message}");
        (_table, _isInMemory, _lookedAt) = (new OutboxTable(":memory:", MostBytesInMemory), true, _time.GetTimestamp());
        Generation++;
        _table.Absorb(0, [], _file!.ReadCommands());
        Feed();
    }

    private void Feed()
    {
        List<Parcel> parcels = [];
        long bytes = 0;
        _unfed = 0;
        foreach (Parcel parcel in _file!.ReadParcels(_fedUntilSeq))
        {
            if (bytes < FedBytes)
                parcels.Add(parcel);
            else
                _unfed++;
            bytes += parcel.Json.Length;
        }
        _fedUntilSeq = parcels.LastOrDefault()?.Seq ?? _fedUntilSeq;
        _table.Add(parcels);
    }

    private void ReturnToDisk()
    {
        OutboxTable? disk = null;
        try
        {
            if (_file?.HasRoom() != true)
                return;

            // What was fed has been delivered since, or is among what comes back.
            disk = OpenSound(mustMend: false);
            disk.Absorb(_fedUntilSeq, _table.ReadAll(), _table.ReadCommands());
            _table.Dispose();
            (_table, _isInMemory, _fedUntilSeq, _unfed) = (disk, false, 0, 0);
            Generation++;
        }
        catch (Exception failure) when (OutboxFile.IsFailure(failure) || failure is NotSupportedException)
        {
            disk?.Dispose();
        }
    }
}

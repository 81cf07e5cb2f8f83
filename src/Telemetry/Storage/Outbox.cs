using Microsoft.Data.Sqlite;
using SnowRadar.Shared;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Storage;

/// <summary>Keeps a node's records on disk until they are acknowledged. Safe from any thread.</summary>
/// <remarks>
/// While the disk fails, records wait in memory instead and are still sent. They move to the disk when it works again.
/// </remarks>
public sealed class Outbox : IOutbox, IDisposable
{
    private const long MostBytesInMemory = 8 << 20;
    private const int SqliteCorrupt = 11,
        SqliteNotADatabase = 26;

    private static readonly string[] FileSuffixes = ["", "-wal", "-shm"];

    private readonly Lock _lock = new();
    private readonly DeliveryOptions _options;
    private readonly OutboxTable _disk;
    private readonly Queue<(Severity Severity, string Kind, string Message)> _news = [];
    private readonly HashSet<string> _refused = [];
    private OutboxTable? _memory;

    /// <exception cref="IOException">The file cannot be opened, or is from a newer version.</exception>
    public Outbox(string folder, DeliveryOptions options)
    {
        _options = options;
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, "outbox.db");
        try
        {
            _disk = Open(path);
        }
        catch (Exception failure) when (failure is SqliteException or NotSupportedException)
        {
            throw new IOException(
                failure is SqliteException ? $"{path} cannot be opened. {failure.Message}" : failure.Message,
                failure
            );
        }
    }

    /// <summary>Raised with the records of each commit, on the committing thread.</summary>
    public event Action<IReadOnlyList<NodeRecord>>? Committed;

    /// <summary>Lets the outbox report, among the records, what it sheds and what goes wrong with its disk.</summary>
    public EventFactory? Events { get; set; }

    public long Backlog => Locked(() => _disk.Count + (_memory?.Count ?? 0));

    /// <summary>Changes whenever records move between memory and disk, after which their places mean nothing.</summary>
    internal int Generation { get; private set; }

    public void Commit(params IReadOnlyList<NodeRecord> records)
    {
        List<NodeRecord> all = [.. records];
        lock (_lock)
        {
            Store(records);

            // One round only: a report may itself shed something, which the next commit then reports.
            for (int left = Events is null ? 0 : _news.Count; left > 0; left--)
            {
                (Severity severity, string kind, string message) = _news.Dequeue();
                all.Add(Events!(severity, kind, message));
                Store([all[^1]]);
            }
        }
        Committed?.Invoke(all);
    }

    public void Dispose()
    {
        lock (_lock)
        {
            if (_memory is not null)
                Store([]);
            _disk.Dispose();
            _memory?.Dispose();
        }
    }

    /// <summary>Reads from where new records are going: the disk, or memory while that fails.</summary>
    internal T Read<T>(Func<OutboxTable, T> read) => Locked(() => read(_memory ?? _disk));

    internal T WithDisk<T>(Func<Database, T> use) => Locked(() => use(_disk.Database));

    internal void Settle(IReadOnlyList<string> stored, IReadOnlyList<string> refused)
    {
        lock (_lock)
        {
            // A record that was sent twice is refused twice.
            if (refused.Count(_refused.Add) is > 0 and int count)
                _news.Enqueue(
                    (
                        Severity.Warning,
                        "records_refused",
                        $"The station set {count} records aside. They are sent again after a restart."
                    )
                );
            _memory?.Settle(stored, refused);
            try
            {
                _disk.Settle(stored, refused);
            }
            catch (SqliteException)
            {
                // They stay, and the station will drop them as repeats.
            }
        }
    }

    private T Locked<T>(Func<T> work)
    {
        lock (_lock)
            return work();
    }

    private OutboxTable Open(string path)
    {
        try
        {
            return new OutboxTable(path, _options.OutboxBytes);
        }
        catch (Exception damage)
            when (damage is InvalidDataException or SqliteException { SqliteErrorCode: SqliteCorrupt or SqliteNotADatabase })
        {
            // Refusing to start would cost the rest of the season. The archive can give the lost results again.
            string aside = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => $"{path}.damaged-{number}")
                .First(name => !File.Exists(name));
            foreach (string suffix in FileSuffixes.Where(suffix => File.Exists(path + suffix)))
                File.Move(path + suffix, aside + suffix);
            _news.Enqueue(
                (
                    Severity.Error,
                    "outbox_damaged",
                    $"The outbox was damaged, and is kept as {aside}. reprocess gives its results again."
                )
            );
            return new OutboxTable(path, _options.OutboxBytes);
        }
    }

    private void Store(IReadOnlyList<NodeRecord> records)
    {
        List<Parcel> parcels =
        [
            .. records
                .Where(record => _options.SendProfiles || record is not ProfileRecord)
                .Select(record => new Parcel(
                    0,
                    record.Id,
                    RecordJson.ChannelOf(record),
                    (record as ResultRecord)?.Scan,
                    RecordJson.ToBytes(record)
                )),
        ];
        List<(Channel Channel, int Count)> shed;
        try
        {
            shed = _disk.Add([.. _memory?.Read(0, long.MaxValue, int.MaxValue) ?? [], .. parcels]);
            UseMemory(null);
        }
        catch (SqliteException failure)
        {
            if (_memory is null)
            {
                _news.Enqueue(
                    (
                        Severity.Error,
                        "outbox_failed",
                        $"The outbox cannot be written, so records wait in memory. {failure.Message}"
                    )
                );
                UseMemory(new OutboxTable(":memory:", MostBytesInMemory));
            }
            shed = _memory!.Add(parcels);
        }
        if (shed.Count == 0)
            return;
        string what = string.Join(", ", shed.Select(each => $"{each.Count} {Topics.NameOf(each.Channel)}"));
        _news.Enqueue((Severity.Warning, "outbox_shed", $"The outbox is full, and shed its oldest records: {what}."));
    }

    private void UseMemory(OutboxTable? memory)
    {
        if (memory == _memory)
            return;
        _memory?.Dispose();
        _memory = memory;
        Generation++;
    }
}

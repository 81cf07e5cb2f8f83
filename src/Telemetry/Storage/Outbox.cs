using SnowRadar.Shared;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Telemetry.Storage;

/// <summary>Keeps a node's records on disk until they are acknowledged. Safe from any thread.</summary>
/// <remarks>
/// While the disk fails, records wait in memory instead and are still sent. They move to the disk when it works again.
/// </remarks>
public sealed class Outbox : IOutbox, IDisposable
{
    private readonly Lock _lock = new();
    private readonly DeliveryOptions _options;
    private readonly OutboxStore _store;
    private readonly Queue<(Severity Severity, string Kind, string Message)> _news = [];
    private readonly HashSet<string> _refused = [];
    private readonly RefusalRetry _retry;
    private int _readmissions;
    private int? _reportedAnnouncedBytes;

    /// <exception cref="IOException">The file is from a newer version.</exception>
    public Outbox(string folder, DeliveryOptions options)
        : this(options, Path.GetFullPath(Path.Combine(folder, "outbox.db"))) { }

    /// <param name="path">Null keeps everything in memory.</param>
    /// <param name="opened">Given each connection to the file, so that a test can make the disk fail.</param>
    internal Outbox(DeliveryOptions options, string? path, Action<Database>? opened = null)
    {
        (_options, _retry, Folder) = (options, new RefusalRetry(options.Link.Time), Path.GetDirectoryName(path));
        Station = new StationCopy(this, options.Link, options.LowBandwidth ? options.BatchInterval : TimeSpan.Zero)
        {
            Kind = options.ExpectsStation ? StationKind.Unheard : StationKind.None,
        };
        try
        {
            _store = new OutboxStore(
                path is null ? null : new OutboxFile(path, options.OutboxBytes, opened),
                options.Link.Time,
                (severity, kind, message) => _news.Enqueue((severity, kind, message)),
                Station.NoteLoss
            );
        }
        catch (NotSupportedException newer)
        {
            throw new IOException(newer.Message, newer);
        }
    }

    /// <summary>Raised with the records of each commit, on the committing thread.</summary>
    public event Action<IReadOnlyList<NodeRecord>>? Committed;

    /// <summary>Lets the outbox report, among the records, what it sheds and what goes wrong with its disk.</summary>
    public EventFactory? Events { get; set; }

    public long Backlog => Locked(() => _store.Count);

    /// <summary>Records that the station refused. They are no part of <see cref="Backlog"/> until they are tried again.</summary>
    public long Refused => Read(table => table.Refused);

    internal string? Folder { get; }

    /// <summary>Changes whenever records move between memory and disk or are tried again, so that a sender starts over.</summary>
    internal int Generation => _store.Generation + _readmissions;

    /// <summary>Whether part of the backlog is still in a file that cannot be written, waiting for room in memory.</summary>
    internal bool HasUnfed => Locked(() => _store.HasUnfed);

    internal StationCopy Station { get; }

    public void Commit(params IReadOnlyList<NodeRecord> records)
    {
        List<NodeRecord> all = [.. records];
        lock (_lock)
        {
            _store.Tend();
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

    public HealthRecord WithDelivery(HealthRecord health) =>
        Locked(() =>
            health with
            {
                Backlog = Backlog + Refused,
                RefusedRecords = Refused,
                BatchIntervalS = _options.LowBandwidth ? _options.BatchInterval.TotalSeconds : null,
                CertificateExpiryTime = _options.Link.CertificateExpiry,
            }
        );

    public void Dispose()
    {
        lock (_lock)
            _store.Dispose();
    }

    /// <summary>Reads from where new records are going: the disk, or memory while that fails.</summary>
    internal T Read<T>(Func<OutboxTable, T> read) => Locked(() => _store.Use(read));

    /// <summary>While the disk fails this is the table in memory, so that a node can still note a command, and obey it.</summary>
    internal T WithDisk<T>(Func<Database, T> use) => Read(table => use(table.Database));

    /// <summary>Queues old records again, in place of any with their ids. They are not news, so nobody is told of them.</summary>
    internal void Restock(IReadOnlyList<NodeRecord> records)
    {
        lock (_lock)
            Store(records, replaces: true);
    }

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
                        $"The station set {count} records aside. They are tried again once it takes others."
                    )
                );
            _store.Use(table =>
            {
                table.Settle(stored, refused);
                return true;
            });
            if (stored.Count > 0 && refused.Count == 0)
                RetryRefused();
            _store.Tend();
        }
        Station.Wake();
    }

    /// <summary>Keeps records that the broker cannot pass among the refused ones, to be tried again like them.</summary>
    internal void SetAside(IReadOnlyList<string> tooLarge, SizeLimits limits)
    {
        lock (_lock)
        {
            // Said once for each announced limit, or for none, or the report might itself be too large, and be reported.
            _refused.UnionWith(tooLarge);
            if (_reportedAnnouncedBytes != limits.AnnouncedBytes)
                Report(
                    Severity.Error,
                    "records_refused",
                    $"Records over {limits.MostHopefulBytes} bytes are set aside. {limits.Advice}"
                );
            _reportedAnnouncedBytes = limits.AnnouncedBytes;
        }
        Settle([], tooLarge);
    }

    /// <summary>For when a packet limit is found to be gone.</summary>
    internal void RetryRefusedNow()
    {
        lock (_lock)
        {
            _retry.Reset();
            RetryRefused();
        }
    }

    /// <summary>The event goes with the next commit.</summary>
    internal void Report(Severity severity, string kind, string message)
    {
        lock (_lock)
            _news.Enqueue((severity, kind, message));
    }

    /// <summary>A station that takes records again may have been mended, as when its clock is set right.</summary>
    private void RetryRefused()
    {
        if (Refused > 0 && _retry.TryNow())
        {
            _readmissions++;
            _store.Use(table => table.Readmit());
        }
        else if (Refused + Backlog == 0)
        {
            _retry.Reset();
            _refused.Clear();
            _reportedAnnouncedBytes = null;
        }
    }

    private T Locked<T>(Func<T> work)
    {
        lock (_lock)
            return work();
    }

    private void Store(IReadOnlyList<NodeRecord> records, bool replaces = false)
    {
        List<Parcel> parcels =
        [
            .. records.Where(record => _options.SendProfiles || record is not ProfileRecord).Select(Parcel.Of),
        ];
        List<(Channel Channel, int Count)> shed = _store.Use(table => table.Add(parcels, replaces));
        if (shed.Count == 0)
            return;
        string what = string.Join(", ", shed.Select(each => $"{each.Count} {Topics.NameOf(each.Channel)}"));
        _news.Enqueue((Severity.Warning, "outbox_shed", $"The outbox is full, and shed its oldest records: {what}."));

        // Not for old records that shed each other, or a small outbox would be refilled for ever.
        if (!replaces && shed.Find(each => each.Channel == Channel.Result).Count is > 0 and int results)
            Station.NoteLoss(results);
    }
}

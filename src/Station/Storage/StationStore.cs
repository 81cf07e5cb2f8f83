using System.Text.Json;
using SnowRadar.Formats;
using SnowRadar.Formats.Files;
using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>The one writer of a station's database. Safe from any thread; what it has returned from is on the disk.</summary>
public sealed class StationStore : IDisposable
{
    private const int KeptRefusals = 1000;

    // An expired command is asked after for this long, since the node may have run it and lost only the reply.
    private static readonly TimeSpan AskedAfter = TimeSpan.FromDays(7);

    private readonly Lock _lock = new();
    private readonly TimeProvider _time;
    private readonly IDisposable _folderLock;
    private readonly string _path;
    private readonly Database _database;

    public StationStore(string folder, TimeProvider time)
    {
        (_time, _path) = (time, StoreFile.PathIn(folder));
        _folderLock = DataFolder.Lock(folder, "station");
        try
        {
            _database = StoreFile.OpenForWriting(_path);
        }
        catch
        {
            _folderLock.Dispose();
            throw;
        }
        Records = new StoredRecords(_path);
    }

    public StoredRecords Records { get; }

    private long NowMs => _time.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>Stores those of the records whose ids are new. Each needs a node and a time.</summary>
    public void Add(IReadOnlyList<NodeRecord> records) => Commit(records, []);

    public void Dispose()
    {
        lock (_lock)
            _database.Dispose();
        _folderLock.Dispose();
    }

    internal void Commit(IReadOnlyList<NodeRecord> records, IReadOnlyList<RefusedMessage> refused)
    {
        if (records.Count + refused.Count == 0)
            return;
        lock (_lock)
        {
            _database.InTransaction(() =>
            {
                Count("repeats", records.Count - new BatchWriter(_database, _time.GetUtcNow()).Write(records));
                foreach (RefusedMessage message in refused.DistinctBy(message => message.Topic))
                    Notices.Offer(_database, message, _time.GetUtcNow());
                foreach (RefusedMessage message in refused.Where(message => !IsSetAside(message)))
                {
                    _database.Execute(
                        "INSERT INTO set_aside VALUES (NULL, ?1, ?2, ?3, ?4, ?5)",
                        NowMs,
                        message.Topic,
                        message.Reason,
                        message.Detail,
                        message.Payload
                    );
                    _database.Execute("DELETE FROM set_aside WHERE seq <= last_insert_rowid() - ?1", KeptRefusals);
                    Count($"set_aside:{message.Reason}", 1);
                }
            });
        }

        // SQLite goes on writing to a deleted file, and nodes forget what is acknowledged.
        if (!File.Exists(_path))
            throw new InputException("was moved or deleted while the station ran. Nodes keep what has not been stored.", _path);
    }

    internal void SetStatus(string node, bool isOnline) =>
        Execute("INSERT INTO nodes (name, online) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET online = ?2", node, isOnline);

    /// <summary>
    /// A broker that has restarted has forgotten the wills of nodes that are gone, so each must show itself anew.
    /// </summary>
    /// <returns>Those that were online.</returns>
    internal List<string> ForgetWhoIsOnline()
    {
        lock (_lock)
            return _database.Rows("UPDATE nodes SET online = 0 WHERE online RETURNING name", row => row.GetString(0));
    }

    /// <returns>False if there is no such node.</returns>
    internal bool SetRetired(string node, bool isRetired)
    {
        lock (_lock)
        {
            const string Sql = "UPDATE nodes SET retired_ms = iif(?2, coalesce(retired_ms, ?3), NULL) WHERE name = ?1";
            return _database.Execute(Sql, node, isRetired, NowMs) > 0;
        }
    }

    internal List<ScanTally> Tally(string node, IEnumerable<ScanSpan> spans)
    {
        lock (_lock)
            return [.. spans.Select(span => ScanTallies.Read(_database, node, span))];
    }

    internal void AddCommand(string node, Command command) =>
        Execute(
            "INSERT INTO commands (id, node, time_ms, command) VALUES (?1, ?2, ?3, ?4)",
            command.Id,
            node,
            NowMs,
            JsonSerializer.Serialize(command, MessageJson.Default.Command)
        );

    internal void TakeReply(string node, Reply reply) =>
        Execute(
            "INSERT INTO commands (id, node, time_ms, reply) VALUES (?1, ?2, ?3, "
                + "?4) ON CONFLICT DO UPDATE SET reply = coalesce(reply, ?4)",
            reply.Id,
            node,
            NowMs,
            JsonSerializer.Serialize(reply, MessageJson.Default.Reply)
        );

    internal List<Command> UnansweredCommands(string node)
    {
        lock (_lock)
        {
            return _database.Rows(
                "SELECT command FROM commands WHERE node = ?1 AND reply IS NULL AND time_ms > ?2 ORDER BY seq",
                row => JsonSerializer.Deserialize(row.GetString(0), MessageJson.Default.Command)!,
                node,
                NowMs - (long)AskedAfter.TotalMilliseconds
            );
        }
    }

    internal void SetAnnounced(string node, string kind, bool isRaised) =>
        Execute(
            isRaised
                ? "REPLACE INTO announced_alerts VALUES (?1, ?2)"
                : "DELETE FROM announced_alerts WHERE (node, kind) = (?1, ?2)",
            node,
            kind
        );

    /// <summary>A node may send a record again before it hears of the refusal. What has no id is never sent again.</summary>
    private bool IsSetAside(RefusedMessage message) =>
        MessageJson.FindId(message.Payload) is not null
        && _database
            .Rows("SELECT 1 FROM set_aside WHERE topic = ?1 AND payload = ?2", _ => true, message.Topic, message.Payload)
            .Count > 0;

    private void Execute(string sql, params object?[] values)
    {
        lock (_lock)
            _database.Execute(sql, values);
    }

    private void Count(string name, int more)
    {
        if (more > 0)
            _database.Execute("INSERT INTO counters VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = value + ?2", name, more);
    }
}

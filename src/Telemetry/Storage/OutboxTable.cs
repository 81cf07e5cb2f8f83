using Microsoft.Data.Sqlite;
using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Storage;

/// <summary>One SQLite database of waiting records, kept within a size, and of the commands that have been obeyed.</summary>
internal sealed class OutboxTable : IDisposable
{
    private const string AllColumns = "SELECT seq, id, channel, scan, json, checksum FROM outbox",
        Columns = $"{AllColumns} WHERE NOT refused";

    // Results are what the season is for, so they go last.
    private static readonly Channel[] SheddingOrder = [Channel.Health, Channel.Profile, Channel.Event, Channel.Result];

    private readonly long _mostBytes;
    private long _bytes;

    /// <exception cref="InvalidDataException">The file is not an outbox, or is damaged.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote it.</exception>
    public OutboxTable(string path, long mostBytes, Action<Database>? opened = null)
    {
        _mostBytes = mostBytes;
        Database = new Database(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            opened?.Invoke(Database);
            int version = OutboxSchema.Check(Database, path);
            Database.Execute(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; "
                    + "PRAGMA cache_size = -512; PRAGMA journal_size_limit = 8388608"
            );
            OutboxSchema.Migrate(Database, version);
            Verify();

            // The station may have been mended or updated since it refused these.
            Database.Execute("UPDATE outbox SET refused = 0 WHERE refused");
            Recount();
        }
        catch
        {
            Database.Dispose();
            throw;
        }
    }

    public Database Database { get; }

    /// <summary>Records that wait, not counting those that the station refused.</summary>
    public long Count { get; private set; }

    public long Refused { get; private set; }

    public long LastSeq => Database.Number("SELECT max(seq) FROM outbox") ?? 0;

    public long Bytes => _bytes;

    public long? FirstResultSeq =>
        Database.Scalar("SELECT seq FROM outbox WHERE channel = 'result' AND NOT refused ORDER BY seq LIMIT 1") as long?;

    /// <summary>Checks every page, index and record.</summary>
    /// <returns>How many records there are.</returns>
    /// <exception cref="InvalidDataException">One of them is damaged.</exception>
    public int Verify() =>
        Database.Scalar("PRAGMA integrity_check(1)") is "ok"
            ? Database.Rows(AllColumns, row => ParcelIn(row).Seq).Count
            : throw new InvalidDataException("A page is damaged.");

    /// <param name="replaces">Whether a record takes the place of a waiting one with its id.</param>
    /// <returns>What was shed to make room.</returns>
    public List<(Channel Channel, int Count)> Add(IEnumerable<Parcel> parcels, bool replaces = false)
    {
        List<(Channel, int)> shed = [];
        Change(() =>
        {
            foreach (Parcel parcel in parcels)
            {
                if (replaces)
                    Drop("id = ?1", parcel.Id);
                Insert(parcel);
            }
            if (_bytes <= _mostBytes)
                return;

            // A tenth at a time, so that a full outbox does not report on every record.
            foreach (Channel channel in SheddingOrder)
            {
                int count = Shed(
                    channel,
                    channel == Channel.Result ? _mostBytes - _mostBytes / 100 : _mostBytes - _mostBytes / 10
                );
                if (count > 0)
                    shed.Add((channel, count));
                if (_bytes <= _mostBytes)
                    break;
            }
        });
        return shed;
    }

    /// <summary>Takes over from a table that stood in for this one, and had been fed its records up to a place.</summary>
    public void Absorb(long fedUntilSeq, List<Parcel> parcels, List<ObeyedCommand> commands) =>
        Change(() =>
        {
            Drop("seq <= ?1", fedUntilSeq);
            parcels.ForEach(Insert);
            foreach ((string id, byte[]? reply) in commands)
                Database.Execute("INSERT INTO commands VALUES (NULL, ?1, ?2) ON CONFLICT DO UPDATE SET reply = ?2", id, reply);
        });

    public List<Parcel> Read(long afterSeq, long untilSeq, int limit)
    {
        List<Parcel> found = Rows($"{Columns} AND seq > ?1 AND seq <= ?2 ORDER BY seq LIMIT ?3", afterSeq, untilSeq, limit);

        // A reader would go round in a circle.
        return found is [.., var last] && last.Seq <= afterSeq ? throw new InvalidDataException("It is out of order.") : found;
    }

    /// <summary>Those that were refused too.</summary>
    public List<Parcel> ReadAll() => Rows($"{AllColumns} ORDER BY seq");

    public List<ObeyedCommand> ReadCommands() =>
        Database.Rows(
            "SELECT id, reply FROM commands ORDER BY seq",
            row => new ObeyedCommand(row.GetString(0), row.GetValue(1) as byte[])
        );

    public HashSet<string> RefusedScans() =>
        [.. Database.Rows("SELECT DISTINCT scan FROM outbox WHERE refused AND scan IS NOT NULL", row => row.GetString(0))];

    /// <summary>The newest health, and the results of the newest scan.</summary>
    public List<Parcel> ReadNewest()
    {
        const string Newest = $"{Columns} AND channel = ?1 ORDER BY seq DESC LIMIT ?2";
        List<Parcel> results = Rows(Newest, Topics.NameOf(Channel.Result), 500);
        return
        [
            .. Rows(Newest, Topics.NameOf(Channel.Health), 1),
            .. results.TakeWhile(result => result.Scan == results[0].Scan).Reverse(),
        ];
    }

    public void Settle(IEnumerable<string> stored, IEnumerable<string> refused) =>
        Change(() =>
        {
            foreach (string id in refused)
            {
                int marked = Database.Execute("UPDATE outbox SET refused = 1 WHERE id = ?1 AND NOT refused", id);
                (Count, Refused) = (Count - marked, Refused + marked);
            }
            foreach (string id in stored)
            {
                if (Database.Number("DELETE FROM outbox WHERE id = ?1 AND NOT refused RETURNING length(json)", id) is { } bytes)
                    (Count, _bytes) = (Count - 1, _bytes - bytes);
            }
        });

    /// <returns>How many refused records wait again.</returns>
    public int Readmit()
    {
        int count = Database.Execute("UPDATE outbox SET refused = 0 WHERE refused");
        (Count, Refused) = (Count + count, 0);
        return count;
    }

    public void Dispose() => Database.Dispose();

    private static Parcel ParcelIn(SqliteDataReader row) =>
        Parcel.FromRow(row.GetInt64(0), row.GetValue(1), row.GetValue(2), row.GetValue(3), row.GetValue(4), row.GetValue(5))
        ?? throw new InvalidDataException("A record is damaged.");

    private void Insert(Parcel parcel)
    {
        int added = Database.Execute(
            "INSERT OR IGNORE INTO outbox (id, channel, scan, json, checksum) VALUES (?1, ?2, ?3, ?4, ?5)",
            parcel.Id,
            Topics.NameOf(parcel.Channel),
            parcel.Scan,
            parcel.Json,
            parcel.Checksum()
        );
        (Count, _bytes) = (Count + added, _bytes + added * parcel.Json.Length);
    }

    private int Shed(Channel channel, long downToBytes)
    {
        int count = 0;
        while (_bytes > downToBytes && Drop("seq = (SELECT min(seq) FROM outbox WHERE channel = ?1)", Topics.NameOf(channel)) > 0)
            count++;
        return count;
    }

    private int Drop(string condition, object value)
    {
        List<(long Bytes, long Waiting)> dropped = Database.Rows(
            $"DELETE FROM outbox WHERE {condition} RETURNING coalesce(length(json), 0), refused IS 0",
            row => (row.GetInt64(0), row.GetInt64(1)),
            value
        );
        (Count, _bytes) = (Count - dropped.Sum(row => row.Waiting), _bytes - dropped.Sum(row => row.Bytes));
        Refused -= dropped.Count(row => row.Waiting == 0);
        return dropped.Count;
    }

    private void Change(Action work)
    {
        (long count, long refused, long bytes) = (Count, Refused, _bytes);
        try
        {
            Database.InTransaction(work);
        }
        catch
        {
            (Count, Refused, _bytes) = (count, refused, bytes);
            throw;
        }
    }

    private void Recount() =>
        (Count, _bytes) = Database.Rows(
            "SELECT count(*), coalesce(sum(length(json)), 0) FROM outbox",
            row => (row.GetInt64(0), row.GetInt64(1))
        )[0];

    private List<Parcel> Rows(string sql, params object?[] values) => Database.Rows(sql, ParcelIn, values);
}

using Microsoft.Data.Sqlite;
using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Storage;

/// <summary>A record as it waits: already JSON.</summary>
internal sealed record Parcel(long Seq, string Id, Channel Channel, string? Scan, byte[] Json);

/// <summary>One SQLite database of waiting records, kept within a size, and of the commands that have been obeyed.</summary>
internal sealed class OutboxTable : IDisposable
{
    public const int Version = 1;

    // "SnRO", which marks an SQLite file as an outbox.
    private const long ApplicationId = 0x536E524F;

    private const string Schema = """
        CREATE TABLE outbox (
            seq INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, channel TEXT NOT NULL, scan TEXT,
            refused INTEGER NOT NULL DEFAULT 0, json BLOB NOT NULL);
        CREATE INDEX outbox_by_channel ON outbox (channel, seq);
        CREATE TABLE commands (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, reply BLOB);
        """;

    private const string Columns = "SELECT seq, id, channel, scan, json FROM outbox WHERE NOT refused";

    // Results are what the season is for, so they go last.
    private static readonly Channel[] SheddingOrder = [Channel.Health, Channel.Profile, Channel.Event, Channel.Result];

    private readonly long _mostBytes;
    private long _bytes;

    /// <exception cref="InvalidDataException">The file is not an outbox, or is damaged.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote it.</exception>
    public OutboxTable(string path, long mostBytes)
    {
        _mostBytes = mostBytes;
        Database = new Database(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            bool isNew = Database.Number("SELECT count(*) FROM sqlite_schema") == 0;
            if (!isNew && Database.Number("PRAGMA application_id") != ApplicationId)
                throw new InvalidDataException("It is not an outbox.");
            if (Database.Number("PRAGMA user_version") > Version)
                throw new NotSupportedException($"{path} was written by a newer snowradar. Update the program.");
            if (Database.Scalar("PRAGMA quick_check(1)") is not "ok")
                throw new InvalidDataException("It is damaged.");
            Database.Execute(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; "
                    + "PRAGMA cache_size = -512; PRAGMA journal_size_limit = 8388608"
            );
            if (isNew)
                Database.InTransaction(() =>
                    Database.Execute($"{Schema} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}")
                );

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

    public long LastSeq => Database.Number("SELECT max(seq) FROM outbox") ?? 0;

    /// <returns>What was shed to make room.</returns>
    public List<(Channel Channel, int Count)> Add(IEnumerable<Parcel> parcels)
    {
        List<(Channel, int)> shed = [];
        Change(() =>
        {
            foreach (Parcel parcel in parcels)
            {
                int added = Database.Execute(
                    "INSERT OR IGNORE INTO outbox (id, channel, scan, json) VALUES (?1, ?2, ?3, ?4)",
                    parcel.Id,
                    Topics.NameOf(parcel.Channel),
                    parcel.Scan,
                    parcel.Json
                );
                (Count, _bytes) = (Count + added, _bytes + added * parcel.Json.Length);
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

    public List<Parcel> Read(long afterSeq, long untilSeq, int limit) =>
        Rows($"{Columns} AND seq > ?1 AND seq <= ?2 ORDER BY seq LIMIT ?3", afterSeq, untilSeq, limit);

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
                Count -= Database.Execute("UPDATE outbox SET refused = 1 WHERE id = ?1 AND NOT refused", id);
            foreach (string id in stored)
            {
                if (Database.Number("DELETE FROM outbox WHERE id = ?1 AND NOT refused RETURNING length(json)", id) is { } bytes)
                    (Count, _bytes) = (Count - 1, _bytes - bytes);
            }
        });

    public void Dispose() => Database.Dispose();

    private int Shed(Channel channel, long downToBytes)
    {
        const string DropOldest =
            "DELETE FROM outbox WHERE seq = (SELECT min(seq) FROM outbox WHERE channel = ?1) RETURNING length(json), refused";
        int count = 0;
        for (
            ;
            _bytes > downToBytes
                && Database.Rows(DropOldest, row => (row.GetInt64(0), row.GetInt64(1)), Topics.NameOf(channel))
                    is [var (bytes, refused)];
            count++
        )
            (Count, _bytes) = (Count - 1 + refused, _bytes - bytes);
        return count;
    }

    private void Change(Action work)
    {
        (long count, long bytes) = (Count, _bytes);
        try
        {
            Database.InTransaction(work);
        }
        catch
        {
            (Count, _bytes) = (count, bytes);
            throw;
        }
    }

    private void Recount() =>
        (Count, _bytes) = Database.Rows(
            "SELECT count(*), coalesce(sum(length(json)), 0) FROM outbox",
            row => (row.GetInt64(0), row.GetInt64(1))
        )[0];

    private List<Parcel> Rows(string sql, params object?[] values) =>
        Database.Rows(
            sql,
            row => new Parcel(
                row.GetInt64(0),
                row.GetString(1),
                Enum.Parse<Channel>(row.GetString(2), ignoreCase: true),
                row.TextOrNull(3),
                row.GetFieldValue<byte[]>(4)
            ),
            values
        );
}

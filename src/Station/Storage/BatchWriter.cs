using System.Text.Json;
using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Writes one batch of records and all that follows from them. Lives inside one transaction.</summary>
internal sealed class BatchWriter(Database database, DateTimeOffset now)
{
    private const int RedatedAtOnce = 1000;

    private readonly Dictionary<SeriesKey, SeriesChange> _series = [];
    private readonly RollupWriter _rollups = new(database);
    private readonly BootClocks _boots = new(database, now);

    /// <returns>How many of the records were new.</returns>
    public int Write(IReadOnlyList<NodeRecord> records)
    {
        int added = records.Count(Insert);
        _rollups.Flush();
        foreach (var (node, bootId) in _boots.NewlyDated)
            RedateWaiting(node, bootId);
        foreach (SeriesChange series in _series.Values)
            series.Save(database);
        foreach (string? node in records.Select(record => record.Node).Distinct())
            database.Execute(
                "INSERT INTO nodes (name, heard_ms) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET heard_ms = ?2",
                node,
                NowMs
            );
        return added;
    }

    private long NowMs => now.ToUnixTimeMilliseconds();

    private bool Insert(NodeRecord received)
    {
        if (database.Number("SELECT 1 FROM records WHERE id = ?1", received.Id) is not null)
            return false;

        _boots.LearnFrom(received);
        NodeRecord record = _boots.Redate(received) ?? received;
        SeriesChange series = SeriesOf(record);
        long seq = database
            .Number(
                """
                INSERT INTO records (id, series, time_ms, scan, flags, json) VALUES (?1, ?2, ?3, ?4, ?5, ?6);
                SELECT last_insert_rowid()
                """,
                record.Id,
                series.Id,
                record.TimeMs(),
                ScanOf(record),
                FlagsOf(record),
                RecordKind.ToJson(record)
            )!
            .Value;

        if (record.IsUndated() && record.BootId is not null)
            database.Execute("INSERT INTO undated VALUES (?1, ?2, ?3)", record.Node, record.BootId, seq);
        if (record is HealthRecord health)
            CurrentHealth.Offer(database, health, seq, now);
        series.Added++;
        series.Notice(record);
        _rollups.Add(series.Id, record);
        return true;
    }

    private void RedateWaiting(string node, string bootId)
    {
        while (
            database.Rows(
                """
                SELECT seq, kind, json FROM undated CROSS JOIN records USING (seq) CROSS JOIN series ON series.id = records.series
                WHERE undated.node = ?1 AND boot_id = ?2 ORDER BY undated.seq LIMIT ?3
                """,
                row => (Seq: row.GetInt64(0), Record: RecordKind.Parse(row.GetString(1), row.GetFieldValue<byte[]>(2))),
                node,
                bootId,
                RedatedAtOnce
            )
                is [.., var last] waiting
        )
        {
            foreach (var (seq, undated) in waiting)
            {
                if (_boots.Redate(undated) is not { } record)
                    continue;
                database.Execute(
                    "UPDATE records SET time_ms = ?2, flags = ?3, json = ?4 WHERE seq = ?1",
                    seq,
                    record.TimeMs(),
                    FlagsOf(record),
                    RecordKind.ToJson(record)
                );
                SeriesChange series = SeriesOf(record);
                series.Notice(record);
                _rollups.Moved(series.Id, undated, record);
            }
            database.Execute("DELETE FROM undated WHERE node = ?1 AND boot_id = ?2 AND seq <= ?3", node, bootId, last.Seq);
        }
        _rollups.Flush();
    }

    private SeriesChange SeriesOf(NodeRecord record)
    {
        string kind = RecordKind.Of(record.GetType()),
            node = record.Node ?? throw new ArgumentException("A record needs a node.");
        SeriesKey key = record switch
        {
            ResultRecord result => new(kind, node, result.Radar ?? "", result.Band, RoundAngle(result.IncidenceDeg)),
            ProfileRecord profile => new(kind, node, profile.Radar ?? "", profile.Polarisation, RoundAngle(profile.IncidenceDeg)),
            _ => new(kind, node, "", "", 0),
        };
        if (_series.TryGetValue(key, out SeriesChange? known))
            return known;

        object?[] columns = [key.Kind, key.Node, key.Radar, key.Channel, key.IncidenceDeg];
        long id =
            database.Number(
                "SELECT id FROM series WHERE (kind, node, radar, channel, incidence_deg) = (?1, ?2, ?3, ?4, ?5)",
                columns
            )
            ?? database
                .Number(
                    "INSERT INTO series (kind, node, radar, channel, incidence_deg) VALUES (?1, ?2, ?3, ?4, ?5); "
                        + "SELECT last_insert_rowid()",
                    columns
                )!
                .Value;
        return _series[key] = new SeriesChange(id);
    }

    /// <summary>Angles that differ only by floating-point noise belong to one series.</summary>
    public static double RoundAngle(double degrees) => Math.Round(degrees, 2);

    private static string? ScanOf(NodeRecord record) =>
        (record as ResultRecord)?.Scan ?? (record as ProfileRecord)?.Scan ?? (record as EventRecord)?.Scan;

    private static string? FlagsOf(NodeRecord record) =>
        record.Flags.Count == 0 ? null : JsonSerializer.Serialize(record.Flags, MessageJson.Default.IReadOnlyListString);

    private readonly record struct SeriesKey(string Kind, string Node, string Radar, string Channel, double IncidenceDeg);

    private sealed class SeriesChange(long id)
    {
        private long? _firstMs,
            _lastMs;
        private NodeRecord? _newest;

        public long Id => id;

        public long Added { get; set; }

        public void Notice(NodeRecord record)
        {
            if (record.IsUndated())
            {
                if (_lastMs is null)
                    _newest = record;
                return;
            }
            long timeMs = record.TimeMs();
            _firstMs = Math.Min(timeMs, _firstMs ?? timeMs);
            if (timeMs >= (_lastMs ?? timeMs))
                (_lastMs, _newest) = (timeMs, record);
        }

        public void Save(Database database) =>
            database.Execute(
                """
                UPDATE series SET records = records + ?2,
                    freq_ghz = iif(last_ms IS NULL OR ?4 >= last_ms, ?5, freq_ghz),
                    last_flags = iif(last_ms IS NULL OR ?4 >= last_ms, ?6, last_flags),
                    first_ms = coalesce(min(first_ms, ?3), first_ms, ?3), last_ms = coalesce(max(last_ms, ?4), last_ms, ?4)
                WHERE id = ?1
                """,
                id,
                Added,
                _firstMs,
                _lastMs,
                (_newest as ResultRecord)?.FreqGhz,
                FlagsOf(_newest!)
            );
    }
}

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
    private readonly ScanTallies _scans = new(database);

    /// <returns>How many of the records were new.</returns>
    public int Write(IReadOnlyList<NodeRecord> records)
    {
        int added = records.Count(Insert);
        _rollups.Flush();
        _scans.Flush();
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
        string? scan = received is ResultRecord or ProfileRecord ? ScanOf(received) : null;
        bool hasRivals = scan is not null && (ScanTally.RevisionOf(received) > 0 || _scans.IsRevised(received.Node!, scan));
        if (!hasRivals && IsStored(received))
            return false;

        _boots.LearnFrom(received);
        NodeRecord record = _boots.Redate(received) ?? received;
        SeriesChange series = SeriesOf(record);
        if (hasRivals && !ReplaceOlder(record, scan!, series.Id))
            return ReplacedRecords.AddLate(database, record, scan!, series.Id, FlagsOf(record));
        if (hasRivals && IsStored(record))
            return false;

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
        if (scan is not null)
            _scans.Count(record, scan, 1);
        if (record is EventRecord news)
            Notices.Offer(database, news, now);
        series.Added++;
        series.Notice(record);
        _rollups.Add(series.Id, record);
        return true;
    }

    private bool IsStored(NodeRecord record) => database.Number("SELECT 1 FROM records WHERE id = ?1", record.Id) is not null;

    /// <returns>False if the look has a later revision, so that the order of arrival does not matter.</returns>
    private bool ReplaceOlder(NodeRecord record, string scan, long series)
    {
        long revision = ScanTally.RevisionOf(record);
        List<StoredRecord> rivals = ReplacedRecords.Rivals(database, record, scan, series);
        if (rivals.Exists(rival => ScanTally.RevisionOf(rival.Record) > revision))
            return false;
        foreach (StoredRecord old in rivals.Where(rival => ScanTally.RevisionOf(rival.Record) < revision))
        {
            ReplacedRecords.Move(database, old);
            _scans.Count(old.Record, scan, -1);
            _rollups.Removed(old.Series, old.Record);
            SeriesOf(old.Record).Removed++;
        }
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

        public long Removed { get; set; }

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

        public void Save(Database database)
        {
            if (_newest is not null)
                SaveAdded(database, _newest);
            if (Removed == 0)
                return;
            const string Dated =
                $"FROM records INDEXED BY records_by_time WHERE series = ?1 AND instr(coalesce(flags, ''), '\"{Flag.ClockUnset}\"') = 0";
            database.Execute(
                $"""
                UPDATE series SET records = records - ?2, first_ms = (SELECT time_ms {Dated} ORDER BY time_ms LIMIT 1),
                    (last_ms, last_flags) = (SELECT time_ms, flags {Dated} ORDER BY time_ms DESC LIMIT 1)
                WHERE id = ?1
                """,
                id,
                Removed
            );
        }

        private void SaveAdded(Database database, NodeRecord newest) =>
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
                (newest as ResultRecord)?.FreqGhz,
                FlagsOf(newest)
            );
    }
}

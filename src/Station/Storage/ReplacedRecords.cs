using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

internal sealed record StoredRecord(long Seq, long Series, NodeRecord Record);

/// <summary>What a later revision of a look has replaced. It has a table of its own, so it slows no query of the current data.</summary>
internal static class ReplacedRecords
{
    /// <summary>The current records of the same kind and look, in any band. Their ids say nothing, since settings go into them.</summary>
    public static List<StoredRecord> Rivals(Database database, NodeRecord record, string scan, long series) =>
        database
            .Rows(
                """
                SELECT seq, series, json FROM records INDEXED BY records_by_scan WHERE scan = ?1 AND series IN (
                    SELECT other.id FROM series own JOIN series other USING (kind, node, radar, incidence_deg) WHERE own.id = ?2)
                """,
                row => new StoredRecord(
                    row.GetInt64(0),
                    row.GetInt64(1),
                    RecordKind.Parse(RecordKind.Of(record.GetType()), row.GetFieldValue<byte[]>(2))
                ),
                scan,
                series
            )
            .FindAll(other => IsSameMoment(record, other.Record));

    /// <summary>Takes a record out of the current ones.</summary>
    public static void Move(Database database, StoredRecord old)
    {
        database.Execute(
            "INSERT INTO replaced SELECT NULL, id, series, time_ms, scan, flags, json, ?2 FROM records WHERE seq = ?1",
            old.Seq,
            ScanTally.RevisionOf(old.Record)
        );
        database.Execute("DELETE FROM records WHERE seq = ?1", old.Seq);
        if (old.Record.IsUndated())
        {
            database.Execute(
                "DELETE FROM undated WHERE node = ?1 AND boot_id = ?2 AND seq = ?3",
                old.Record.Node,
                old.Record.BootId,
                old.Seq
            );
        }
    }

    /// <summary>Keeps a record that arrives after what replaces it.</summary>
    /// <returns>False for a repeat.</returns>
    public static bool AddLate(Database database, NodeRecord record, string scan, long series, string? flags) =>
        database.Execute(
            """
            INSERT INTO replaced SELECT NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7
            WHERE NOT EXISTS (SELECT 1 FROM replaced WHERE scan = ?4 AND id = ?1 AND revision = ?7)
            """,
            record.Id,
            series,
            record.TimeMs(),
            scan,
            flags,
            RecordKind.ToJson(record),
            ScanTally.RevisionOf(record)
        ) > 0;

    // A scan may look twice at one incidence. Uptime tells those apart even where only one side has re-dated them.
    private static bool IsSameMoment(NodeRecord one, NodeRecord other) =>
        one.UptimeS is null || other.UptimeS is null ? one.TimeMs() == other.TimeMs() : one.UptimeS == other.UptimeS;
}

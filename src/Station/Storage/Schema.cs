using SnowRadar.Shared;

namespace SnowRadar.Station.Storage;

/// <summary>The station's tables. Times are Unix milliseconds.</summary>
internal static class Schema
{
    /// <summary>"SnRS", which marks an SQLite file as a station's.</summary>
    public const long ApplicationId = 0x536E5253;

    /// <summary>Step N takes a database from version N to N + 1. Add steps at the end; never edit a released one.</summary>
    public static IReadOnlyList<string> Migrations { get; } =
    [
        """
            -- Records that belong on one chart line. `channel` is a result's band or a profile's polarisation.
            -- first_ms and last_ms count only records with a trusted time.
            CREATE TABLE series (
                id INTEGER PRIMARY KEY, kind TEXT NOT NULL, node TEXT NOT NULL, radar TEXT NOT NULL, channel TEXT NOT NULL,
                incidence_deg REAL NOT NULL, freq_ghz REAL, records INTEGER NOT NULL DEFAULT 0,
                first_ms INTEGER, last_ms INTEGER, last_flags TEXT,
                UNIQUE (kind, node, radar, channel, incidence_deg));

            -- `flags` is a JSON array, or NULL if there are none.
            CREATE TABLE records (
                seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, series INTEGER NOT NULL, time_ms INTEGER NOT NULL,
                scan TEXT, flags TEXT, json TEXT NOT NULL);
            CREATE INDEX records_by_time ON records (series, time_ms);
            CREATE INDEX records_by_scan ON records (scan) WHERE scan IS NOT NULL;
            CREATE INDEX records_flagged ON records (series, time_ms) WHERE flags IS NOT NULL;

            CREATE TABLE rollups (
                series INTEGER NOT NULL, width_ms INTEGER NOT NULL, start_ms INTEGER NOT NULL, summary BLOB NOT NULL,
                PRIMARY KEY (series, width_ms, start_ms)) WITHOUT ROWID;

            -- When each boot of a node began, and the records that wait for that to be known.
            CREATE TABLE boots (
                node TEXT NOT NULL, boot_id TEXT NOT NULL, start_ms INTEGER NOT NULL, PRIMARY KEY (node, boot_id)) WITHOUT ROWID;
            CREATE TABLE undated (
                node TEXT NOT NULL, boot_id TEXT NOT NULL, seq INTEGER NOT NULL, PRIMARY KEY (node, boot_id, seq)) WITHOUT ROWID;

            CREATE TABLE nodes (
                name TEXT PRIMARY KEY, online INTEGER, heard_ms INTEGER, health_seq INTEGER, health_ms INTEGER) WITHOUT ROWID;

            CREATE TABLE commands (
                seq INTEGER PRIMARY KEY, id TEXT NOT NULL, node TEXT NOT NULL, time_ms INTEGER NOT NULL, command TEXT, reply TEXT,
                UNIQUE (node, id));

            CREATE TABLE set_aside (
                seq INTEGER PRIMARY KEY, time_ms INTEGER NOT NULL, topic TEXT NOT NULL, reason TEXT NOT NULL, detail TEXT NOT NULL,
                payload BLOB NOT NULL);

            CREATE TABLE announced_alerts (node TEXT NOT NULL, kind TEXT NOT NULL, PRIMARY KEY (node, kind)) WITHOUT ROWID;

            CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL) WITHOUT ROWID;
            """,
        """
            -- Results and profiles that a later revision of their look has replaced. A revision is in Unix seconds, or 0.
            CREATE TABLE replaced (
                seq INTEGER PRIMARY KEY, id TEXT NOT NULL, series INTEGER NOT NULL, time_ms INTEGER NOT NULL,
                scan TEXT NOT NULL, flags TEXT, json TEXT NOT NULL, revision INTEGER NOT NULL);
            CREATE INDEX replaced_by_time ON replaced (series, time_ms);
            CREATE INDEX replaced_by_scan ON replaced (scan);
            CREATE INDEX replaced_flagged ON replaced (series, time_ms) WHERE flags IS NOT NULL;

            -- The current results of each scan.
            CREATE TABLE scans (
                node TEXT NOT NULL, scan TEXT NOT NULL, results INTEGER NOT NULL, revision_sum INTEGER NOT NULL,
                newest_revision INTEGER NOT NULL, PRIMARY KEY (node, scan)) WITHOUT ROWID;
            INSERT INTO scans SELECT node, scan, 1, 0, 0 FROM records NOT INDEXED CROSS JOIN series ON series.id = records.series
                WHERE kind = 'result' AND scan IS NOT NULL ON CONFLICT DO UPDATE SET results = results + 1;

            ALTER TABLE nodes ADD COLUMN retired_ms INTEGER
            """,
        """
            -- Each node's last error, damage and refusal.
            CREATE TABLE notices (
                node TEXT NOT NULL, kind TEXT NOT NULL, time_ms INTEGER NOT NULL, message TEXT NOT NULL,
                PRIMARY KEY (node, kind)) WITHOUT ROWID
            """,
    ];

    /// <summary>A store that no station has opened since version 0.1.0 is read as it is, and has nothing replaced.</summary>
    public static bool KeepsReplaced(Database database) =>
        database.Number("SELECT 1 FROM sqlite_schema WHERE name = 'replaced'") is not null;

    /// <summary>Applies each missing step in a transaction of its own.</summary>
    public static void Migrate(Database database, IReadOnlyList<string> steps)
    {
        for (int version = (int)database.Number("PRAGMA user_version")!; version < steps.Count; version++)
        {
            database.InTransaction(() =>
                database.Execute(
                    $"{steps[version]}; PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {version + 1}"
                )
            );
        }
    }
}

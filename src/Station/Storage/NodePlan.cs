using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>What a node means to do, as of its newest health. A node of the first release tells only its next scan.</summary>
/// <param name="Settings">TOML. Absent until the health record that holds it has arrived.</param>
internal sealed record NodePlan(
    DateTimeOffset? Time = null,
    string? State = null,
    string? Schedule = null,
    DateTimeOffset? NextScanTime = null,
    string? SettingsSource = null,
    string? Settings = null
)
{
    // A node repeats its settings daily, so the search need not go through a whole season.
    private const long SearchedMs = 3 * 86_400_000;

    public static NodePlan Read(Database database, string node)
    {
        if (
            database.Rows(
                "SELECT json, series, time_ms FROM nodes JOIN records ON seq = health_seq WHERE name = ?1",
                row => (RecordKind.Parse<HealthRecord>(row.GetFieldValue<byte[]>(0)), row.GetInt64(1), row.GetInt64(2)),
                node
            )
            is not [var (health, series, timeMs)]
        )
            return new NodePlan();

        List<string> settings = database.Rows(
            """
            SELECT json ->> 'settings' FROM records WHERE series = ?1 AND time_ms >= ?2
                AND json ->> 'settings_id' = ?3 AND json ->> 'settings' IS NOT NULL ORDER BY time_ms DESC LIMIT 1
            """,
            row => row.GetString(0),
            series,
            timeMs - SearchedMs,
            health.SettingsId
        );
        return new NodePlan(
            health.Time,
            health.State,
            health.Schedule,
            health.NextScanTime,
            health.SettingsSource,
            settings.FirstOrDefault()
        );
    }
}

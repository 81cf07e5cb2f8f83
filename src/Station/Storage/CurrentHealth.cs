using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Decides which health record stands for a node now, so that a backlog never shows as current.</summary>
internal static class CurrentHealth
{
    private const double UsualIntervalS = 300;

    public static void Offer(Database database, HealthRecord health, long seq, DateTimeOffset now)
    {
        // A record with no trusted time counts as being from when it arrived.
        long asOfMs = health.IsUndated() ? now.ToUnixTimeMilliseconds() : health.TimeMs();
        var current = database.Rows(
            "SELECT json, health_ms FROM nodes JOIN records ON seq = health_seq WHERE name = ?1",
            row => (Health: RecordKind.Parse<HealthRecord>(row.GetFieldValue<byte[]>(0)), AsOfMs: row.GetInt64(1)),
            health.Node
        );
        if (current is [var held] && !IsNewer(health, asOfMs, held.Health, held.AsOfMs))
            return;

        database.Execute(
            "INSERT INTO nodes (name, health_seq, health_ms) VALUES (?1, ?2, "
                + "?3) ON CONFLICT DO UPDATE SET health_seq = ?2, health_ms = ?3",
            health.Node,
            seq,
            asOfMs
        );
    }

    private static bool IsNewer(HealthRecord offered, long offeredMs, HealthRecord held, long heldMs)
    {
        if (offered is { BootId: not null, UptimeS: not null } && offered.BootId == held.BootId && held.UptimeS is not null)
            return offered.UptimeS >= held.UptimeS;

        // Undated health from another boot is either a restart or an old backlog. A node that sends a backlog has just
        // sent its newest health, so only an overdue record gives way.
        return offered.IsUndated() ? offeredMs - heldMs > 1500 * (held.HealthIntervalS ?? UsualIntervalS) : offeredMs >= heldMs;
    }
}

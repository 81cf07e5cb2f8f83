using System.Text;
using System.Text.Json;
using SnowRadar.Shared;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <param name="HealthTime">When the health was taken; for a node with no clock, when it arrived.</param>
/// <param name="Flags">Those of its newest results.</param>
internal sealed record NodeStatus(
    string Name,
    bool Online,
    HealthRecord? Health,
    DateTimeOffset? HealthTime,
    DateTimeOffset? LastResultTime,
    long Records,
    IReadOnlyList<string> Flags
)
{
    public IReadOnlyList<Alert> Alerts { get; init; } = [];

    /// <summary>Its <see cref="SnowHeadline"/>.</summary>
    public Dictionary<string, SnowReading> Snow { get; init; } = [];

    /// <summary>When it was retired. Such a node raises no alerts.</summary>
    public DateTimeOffset? Retired { get; init; }

    /// <summary>Those that need no attention: at nadir every azimuth sees the same spot, so its looks are always few.</summary>
    internal IReadOnlyList<string> UsualFlags { get; init; } = [];

    internal IReadOnlyList<Notice> Notices { get; init; } = [];
}

/// <param name="Kind">A stable name, such as <c>battery_low</c>.</param>
internal sealed record Alert(string Kind, string Message);

/// <param name="Channel">A result's band, or a profile's polarisation.</param>
internal sealed record Series(
    long Id,
    string Kind,
    string Radar,
    string Channel,
    double IncidenceDeg,
    double? FreqGhz,
    long Records,
    DateTimeOffset? From,
    DateTimeOffset? To
);

/// <param name="Command">Absent if someone sent it past the station.</param>
/// <param name="Reply">Absent until the node has answered.</param>
internal sealed record CommandStatus(DateTimeOffset Time, Command? Command, Reply? Reply);

internal sealed record SetAsideMessage(DateTimeOffset Time, string Topic, string Reason, string Detail, string Payload);

/// <summary>The station's small tables, whose size does not grow with the number of records.</summary>
internal static class Overview
{
    // The results of one scan lie within this of each other.
    private const long SameScanMs = 3_600_000;

    public static List<NodeStatus> Nodes(Database database)
    {
        var counts = database
            .Rows(
                "SELECT node, sum(records), max(iif(kind = 'result', last_ms, NULL)) FROM series GROUP BY node",
                row => (row.GetString(0), (Records: row.GetInt64(1), LastResult: row.TimeOrNull(2)))
            )
            .ToDictionary();
        var flags = database
            .Rows(
                """
                SELECT node, value, max(abs(incidence_deg)) = 0 FROM (
                    SELECT node, incidence_deg, last_flags, last_ms, max(last_ms) OVER (PARTITION BY node) AS newest
                        FROM series WHERE kind = 'result'),
                    json_each(last_flags)
                WHERE newest IS NULL OR last_ms >= newest - ?1 GROUP BY node, value ORDER BY value
                """,
                row => (Node: row.GetString(0), Flag: row.GetString(1), IsOnlyAtNadir: row.GetBoolean(2)),
                SameScanMs
            )
            .ToLookup(each => each.Node);
        ILookup<string, Notice> notices = Notices.ByNode(database);
        return database.Rows(
            "SELECT name, online, json, health_ms, retired_ms FROM nodes LEFT JOIN records ON seq = health_seq ORDER BY name",
            row =>
            {
                string name = row.GetString(0);
                (long records, DateTimeOffset? lastResult) = counts.GetValueOrDefault(name);
                HealthRecord? health = row.IsDBNull(2) ? null : RecordKind.Parse<HealthRecord>(row.GetFieldValue<byte[]>(2));
                return new NodeStatus(
                    name,
                    !row.IsDBNull(1) && row.GetBoolean(1),
                    health,
                    row.TimeOrNull(3),
                    lastResult,
                    records,
                    [.. flags[name].Select(each => each.Flag)]
                )
                {
                    Retired = row.TimeOrNull(4),
                    UsualFlags = flags[name].Contains((name, Flag.FewLooks, true)) ? [Flag.FewLooks] : [],
                    Notices = [.. notices[name]],
                };
            }
        );
    }

    public static List<Series> SeriesOf(Database database, string node) =>
        database.Rows(
            """
            SELECT id, kind, radar, channel, incidence_deg, freq_ghz, records, first_ms, last_ms FROM series
            WHERE kind IN ('result', 'profile', 'health') AND node = ?1 AND records > 0
            ORDER BY kind, radar, freq_ghz, channel, incidence_deg
            """,
            row => new Series(
                row.GetInt64(0),
                row.GetString(1),
                row.GetString(2),
                row.GetString(3),
                row.GetDouble(4),
                row.IsDBNull(5) ? null : row.GetDouble(5),
                row.GetInt64(6),
                row.TimeOrNull(7),
                row.TimeOrNull(8)
            ),
            node
        );

    public static List<CommandStatus> Commands(Database database, string node) =>
        database.Rows(
            "SELECT time_ms, command, reply FROM commands WHERE node = ?1 ORDER BY seq DESC LIMIT 20",
            row => new CommandStatus(
                row.Time(0),
                JsonSerializer.Deserialize(row.TextOrNull(1) ?? "null", MessageJson.Default.Command),
                JsonSerializer.Deserialize(row.TextOrNull(2) ?? "null", MessageJson.Default.Reply)
            ),
            node
        );

    public static List<SetAsideMessage> SetAside(Database database) =>
        database.Rows(
            "SELECT time_ms, topic, reason, detail, payload FROM set_aside ORDER BY seq DESC",
            row => new SetAsideMessage(
                row.Time(0),
                row.GetString(1),
                row.GetString(2),
                row.GetString(3),
                Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(4))
            )
        );

    public static Dictionary<string, long> Counters(Database database) =>
        database.Rows("SELECT name, value FROM counters", row => (row.GetString(0), row.GetInt64(1))).ToDictionary();

    public static HashSet<(string Node, string Kind)> AnnouncedAlerts(Database database) =>
        [.. database.Rows("SELECT node, kind FROM announced_alerts", row => (row.GetString(0), row.GetString(1)))];
}

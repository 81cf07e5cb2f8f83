using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <param name="Kind">That of the alert which it raises.</param>
internal sealed record Notice(string Kind, DateTimeOffset Time, string Message);

/// <summary>Each node's last error, damage and refusal, so that alerts need not search its events.</summary>
internal static class Notices
{
    public const string Error = "node_error",
        Damage = "node_damage",
        Refusal = "records_refused";

    /// <summary>Damage counts from its arrival, since what was lost during a long outage is still lost.</summary>
    public static void Offer(Database database, EventRecord news, DateTimeOffset now)
    {
        if (EventKinds.IsDamage(news.Kind))
            Keep(database, news.Node, new Notice(Damage, now, news.Message));
        else if (news.Severity == Severity.Error)
            Keep(database, news.Node, new Notice(Error, news.IsUndated() ? now : news.Time!.Value, news.Message));
    }

    public static void Offer(Database database, RefusedMessage message, DateTimeOffset now)
    {
        if (Topics.TryParse(message.Topic, out string node, out _))
            Keep(database, node, new Notice(Refusal, now, message.Detail));
    }

    public static ILookup<string, Notice> ByNode(Database database) =>
        database
            .Rows(
                "SELECT node, kind, time_ms, message FROM notices",
                row => (Node: row.GetString(0), Notice: new Notice(row.GetString(1), row.Time(2), row.GetString(3)))
            )
            .ToLookup(each => each.Node, each => each.Notice);

    private static void Keep(Database database, string? node, Notice notice) =>
        database.Execute(
            "INSERT INTO notices VALUES (?1, ?2, ?3, substr(?4, 1, 500)) "
                + "ON CONFLICT DO UPDATE SET time_ms = ?3, message = excluded.message WHERE ?3 >= time_ms OR kind != ?5",
            node,
            notice.Kind,
            notice.Time.ToUnixTimeMilliseconds(),
            notice.Message,
            Error
        );
}

using SnowRadar.Shared;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Finds the results behind a node's <see cref="SnowHeadline"/>. The daily roll-ups tell it where to look.</summary>
internal static class SnowReader
{
    private static readonly long DayMs = RollupWriter.WidthsMs[^1];

    public static Dictionary<string, SnowReading> Read(Database database, NodeStatus node)
    {
        if (node.LastResultTime is not { } newest)
            return [];
        long fromMs = (newest - SnowHeadline.Memory).ToUnixTimeMilliseconds();
        List<(long Id, long LastMs)> series = database.Rows(
            "SELECT id, last_ms FROM series WHERE kind = 'result' AND node = ?1 AND last_ms >= ?2",
            row => (row.GetInt64(0), row.GetInt64(1)),
            node.Name,
            fromMs
        );
        return SnowHeadline.Of(series.SelectMany(each => LastGood(database, each.Id, fromMs, each.LastMs)));
    }

    /// <summary>A series' newest result, and the last that gave each amount which that one lacks.</summary>
    private static List<ResultRecord> LastGood(Database database, long series, long fromMs, long lastMs)
    {
        List<ResultRecord> found = database.Rows(
            "SELECT json FROM records WHERE series = ?1 AND time_ms = ?2",
            row => RecordKind.Parse<ResultRecord>(row.GetFieldValue<byte[]>(0)),
            series,
            lastMs
        );
        List<Summary>? days = null;
        foreach (Field field in SnowHeadline.Amounts.Where(field => !found.Exists(result => SnowHeadline.Gives(field, result))))
        {
            days ??= TrendReader.Rollups(database, series, DayMs, fromMs - DayMs, lastMs);
            int place = Quantity.PlaceOf(field);
            IEnumerable<ResultRecord> newestFirst = Enumerable
                .Reverse(days)
                .Where(day => day.Tallies[place].Count > 0)
                .SelectMany(day => NewestOf(database, series, day, field));
            if (newestFirst.FirstOrDefault() is { } last && !found.Exists(result => result.Id == last.Id))
                found.Add(last);
        }

        return found;
    }

    /// <summary>Asks what <see cref="SnowHeadline.Gives"/> does, so that a wet month of records need not be parsed.</summary>
    private static List<ResultRecord> NewestOf(Database database, long series, Summary day, Field field) =>
        database.Rows(
            """
            SELECT json FROM records WHERE series = ?1 AND time_ms BETWEEN ?2 AND ?3
                AND NOT EXISTS (SELECT 1 FROM json_each(flags) WHERE value IN (?4, ?5)) AND instr(json, ?6)
            ORDER BY time_ms DESC LIMIT 1
            """,
            row => RecordKind.Parse<ResultRecord>(row.GetFieldValue<byte[]>(0)),
            series,
            day.FirstMs,
            day.LastMs,
            Flag.ClockUnset,
            field.Key == SnowHeadline.Depth ? "" : Flag.WetSnow,
            $"\"{field.Key}\":"
        );
}

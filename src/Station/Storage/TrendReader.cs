using SnowRadar.Formats;
using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>Reads a series for a chart. The work depends on the points asked for, never on how many records there are.</summary>
internal static class TrendReader
{
    private const long MinuteMs = 60_000,
        HourMs = 60 * MinuteMs,
        DayMs = 24 * HourMs;

    // Each is at most twelve of the roll-up that it is made from, until the spans reach decades.
    private static readonly long[] ChartWidthsMs =
    [
        5 * MinuteMs,
        15 * MinuteMs,
        30 * MinuteMs,
        HourMs,
        2 * HourMs,
        3 * HourMs,
        6 * HourMs,
        12 * HourMs,
        DayMs,
        2 * DayMs,
        4 * DayMs,
        7 * DayMs,
        14 * DayMs,
        28 * DayMs,
        364 * DayMs,
    ];

    /// <param name="points">Records are summarised if there are more than this. Gaps can add as many again.</param>
    public static Trend Read(Database database, long series, long fromMs, long toMs, int points)
    {
        const string Span = "FROM records WHERE series = ?1 AND time_ms BETWEEN ?2 AND ?3";
        if (database.Number($"SELECT count(*) FROM (SELECT 1 {Span} LIMIT ?4)", series, fromMs, toMs, points + 1) <= points)
            return new Trend(Records(database, series, fromMs, toMs));

        fromMs = database.Number($"SELECT min(time_ms) {Span}", series, fromMs, toMs)!.Value;
        toMs = database.Number($"SELECT max(time_ms) {Span}", series, fromMs, toMs)!.Value;
        Trend trend = new([]);
        foreach (
            long widthMs in ChartWidthsMs.Where(widthMs => (toMs - fromMs) / widthMs < points || widthMs == ChartWidthsMs[^1])
        )
        {
            long storedMs = RollupWriter.WidthsMs.Last(storedMs => widthMs % storedMs == 0);
            trend = new Trend(Rollups(database, series, storedMs, RecordTime.StartOf(fromMs, storedMs), toMs)).Thin(widthMs);
            if (trend.Points.Count <= 2 * points)
                break;
        }
        return trend;
    }

    /// <summary>One profile for each column of an echogram: the first of those that the column stands for.</summary>
    public static Echogram ReadEchogram(Database database, long series, long fromMs, long toMs, int columns)
    {
        if (KindOf(database, series) != RecordKind.Profile)
            throw new InputException($"Series {series} does not hold profiles, so it has no echogram.");
        Trend trend = Read(database, series, fromMs, toMs, columns);
        return Echogram.Of(
            trend,
            [
                .. trend.Points.SelectMany(point =>
                    database.Rows(
                        "SELECT json FROM records WHERE series = ?1 AND time_ms >= ?2 ORDER BY time_ms LIMIT 1",
                        row => RecordKind.Parse<ProfileRecord>(row.GetFieldValue<byte[]>(0)),
                        series,
                        point.Summary.FirstMs
                    )
                ),
            ]
        );
    }

    /// <returns>Null if there is no such series.</returns>
    public static string? KindOf(Database database, long series) =>
        database.Scalar("SELECT kind FROM series WHERE id = ?1", series) as string;

    public static List<Summary> Records(Database database, long series, long fromMs, long toMs)
    {
        if (KindOf(database, series) is not { } kind)
            return [];
        return database.Rows(
            "SELECT json FROM records WHERE series = ?1 AND time_ms BETWEEN ?2 AND ?3 ORDER BY time_ms",
            row => Summary.Of(RecordKind.Parse(kind, row.GetFieldValue<byte[]>(0))),
            series,
            fromMs,
            toMs
        );
    }

    public static List<Summary> Rollups(Database database, long series, long widthMs, long fromMs, long toMs) =>
        database.Rows(
            "SELECT summary FROM rollups WHERE series = ?1 AND width_ms = ?2 AND start_ms BETWEEN ?3 AND ?4 ORDER BY start_ms",
            row => Summary.FromBytes(row.GetFieldValue<byte[]>(0)),
            series,
            widthMs,
            fromMs,
            toMs
        );
}

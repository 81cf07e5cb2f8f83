namespace SnowRadar.Station.Storage;

/// <summary>A record's place in time order.</summary>
internal readonly record struct Cursor(long TimeMs, long Seq);

/// <summary>The SQL that finds the places of one page of records. Users' text is only ever bound, never spliced in.</summary>
/// <remarks>SQLite walks each matching series in time order, and leaves it once its rows no longer fit on the page.</remarks>
internal sealed class PageQuery
{
    private readonly List<object?> _values = [];

    public PageQuery(string kind, RecordFilter filter, int limit, Cursor? after, bool newestFirst)
    {
        long fromMs = after is { } start && !newestFirst ? Math.Max(start.TimeMs, filter.FromMs) : filter.FromMs;
        long toMs = after is { } end && newestFirst ? Math.Min(end.TimeMs, filter.ToMs) : filter.ToMs;
        string index =
            filter.Scan is not null ? "by_scan"
            : filter.Flag is not null ? "flagged"
            : "by_time";
        string direction = newestFirst ? "DESC" : "ASC";
        bool hasLooks = kind is RecordKind.Result or RecordKind.Profile;

        string series = $"SELECT id FROM series WHERE kind = {Bind(kind)}{And("node", filter.Node)}";
        if (hasLooks)
        {
            series +=
                And("radar", filter.Radar)
                + And("channel", kind == RecordKind.Result ? filter.Band : filter.Polarisation)
                + And("incidence_deg", filter.IncidenceDeg is { } degrees ? BatchWriter.RoundAngle(degrees) : null);
        }

        string conditions = $"series IN ({series}) AND time_ms BETWEEN {Bind(fromMs)} AND {Bind(toMs)}{And("scan", filter.Scan)}";
        if (filter.Flag is not null)
            conditions += $" AND flags IS NOT NULL AND {Bind(filter.Flag)} IN (SELECT value FROM json_each(flags))";
        if (after is { } place)
            conditions += $" AND (time_ms <> {Bind(place.TimeMs)} OR seq {(newestFirst ? '<' : '>')} {Bind(place.Seq)})";

        Sql = $"""
            SELECT time_ms, seq FROM {filter.Table} INDEXED BY {filter.Table}_{index} WHERE {conditions}
            ORDER BY time_ms {direction}, seq {direction} LIMIT {Bind(limit)}
            """;
    }

    public string Sql { get; }

    public object?[] Values => [.. _values];

    private string Bind(object value)
    {
        _values.Add(value);
        return $"?{_values.Count}";
    }

    private string And(string column, object? value) => value is null ? "" : $" AND {column} = {Bind(value)}";
}

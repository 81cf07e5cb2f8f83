using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using SnowRadar.Formats;
using SnowRadar.Formats.Text;
using SnowRadar.Shared;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Http;

/// <summary>
/// The query string of a request for records. Values come as text, so that a wrong one is refused in plain words.
/// </summary>
internal sealed class RecordQuery
{
    private static readonly string[] Paging = ["limit", "after", "order"];

    public HttpRequest Request { get; set; } = null!;

    [FromQuery(Name = "node")]
    public string? Node { get; set; }

    [FromQuery(Name = "radar")]
    public string? Radar { get; set; }

    [FromQuery(Name = "band")]
    public string? Band { get; set; }

    [FromQuery(Name = "incidence_deg")]
    public string? IncidenceDeg { get; set; }

    [FromQuery(Name = "scan")]
    public string? Scan { get; set; }

    [FromQuery(Name = "flag")]
    public string? Flag { get; set; }

    [FromQuery(Name = "from")]
    public string? From { get; set; }

    [FromQuery(Name = "to")]
    public string? To { get; set; }

    [FromQuery(Name = "replaced")]
    public string? Replaced { get; set; }

    [FromQuery(Name = "limit")]
    public string? Limit { get; set; }

    [FromQuery(Name = "after")]
    public string? After { get; set; }

    [FromQuery(Name = "order")]
    public string? Order { get; set; }

    /// <param name="others">The parameters that the route takes besides the filters.</param>
    public RecordFilter ToFilter<T>(params string[] others)
        where T : NodeRecord
    {
        string[] ofLooks =
            typeof(T) == typeof(ResultRecord) ? ["radar", "band", "incidence_deg", "replaced"]
            : typeof(T) == typeof(ProfileRecord) ? ["radar", "incidence_deg", "replaced"]
            : [];
        QueryText.RequireOnly(Request, ["node", .. ofLooks, "scan", "flag", "from", "to", .. others]);
        return new()
        {
            Node = Node,
            Radar = Radar,
            Band = Band,
            IncidenceDeg = QueryText.Number("incidence_deg", IncidenceDeg, -180, 180),
            Scan = Scan,
            Flag = Flag,
            IsReplaced = Replaced is null or "true" or "false"
                ? Replaced == "true"
                : throw new InputException("replaced must be true or false."),
            From = QueryText.Time("from", From),
            To = QueryText.Time("to", To),
        };
    }

    public TPage Read<T, TPage>(StoredRecords records, Func<List<T>, string?, TPage> page)
        where T : NodeRecord
    {
        Cursor? after = After?.Split('_') switch
        {
            null => null,
            [var time, var seq]
                when long.TryParse(time, CultureInfo.InvariantCulture, out long timeMs)
                    && long.TryParse(seq, CultureInfo.InvariantCulture, out long place) => new Cursor(timeMs, place),
            _ => throw new InputException("after must be the value of next from the page before."),
        };
        if (Order is not (null or "oldest" or "newest"))
            throw new InputException("order must be oldest or newest.");
        (List<T> found, Cursor? next) = records.ReadPage<T>(
            ToFilter<T>(Paging),
            (int)(QueryText.Number("limit", Limit, 1, 10_000) ?? 1000),
            after,
            Order == "newest"
        );
        return page(found, next is { } cursor ? FormattableString.Invariant($"{cursor.TimeMs}_{cursor.Seq}") : null);
    }
}

/// <summary>The query string of a request for a chart's data.</summary>
internal sealed class ChartQuery
{
    public HttpRequest Request { get; set; } = null!;

    [FromQuery(Name = "from")]
    public string? From { get; set; }

    [FromQuery(Name = "to")]
    public string? To { get; set; }

    [FromQuery(Name = "points")]
    public string? Points { get; set; }

    public T Read<T>(StoredRecords records, long series, Func<Database, long, long, long, int, T> read)
    {
        QueryText.RequireOnly(Request, ["from", "to", "points"]);
        var span = new RecordFilter { From = QueryText.Time("from", From), To = QueryText.Time("to", To) };
        int points = (int)(QueryText.Number("points", Points, 10, 2000) ?? 600);
        return records.Query(database =>
            TrendReader.KindOf(database, series) is null
                ? throw new BadHttpRequestException($"There is no series {series}.", StatusCodes.Status404NotFound)
                : read(database, series, span.FromMs, span.ToMs, points)
        );
    }
}

internal static class QueryText
{
    /// <summary>A misspelt filter would otherwise give everything, and a repeated one nothing.</summary>
    public static void RequireOnly(HttpRequest request, string[] names)
    {
        foreach ((string name, var values) in request.Query)
        {
            if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw new InputException($"{name} is not a parameter of this route. It takes {string.Join(", ", names)}.");
            if (values.Count > 1)
                throw new InputException($"{name} can be given only once.");
        }
    }

    public static double? Number(string name, string? text, double min, double max) =>
        text is null ? null
        : NumberText.TryParse(text, out double value) && value >= min && value <= max ? value
        : throw new InputException(FormattableString.Invariant($"{name} must be a number from {min} to {max}."));

    public static DateTimeOffset? Time(string name, string? text) =>
        text is null ? null
        : TimeText.TryParse(text, out DateTimeOffset time, out string problem) ? time
        : throw new InputException($"{name}: {problem}");
}

using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using SnowRadar.Formats;
using SnowRadar.Formats.Products;
using SnowRadar.Station.Alerts;
using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Http;

/// <summary>The routes under /api/v1, and the metrics.</summary>
internal sealed class Api(AlertSettings alerts, TimeSpan commandLife, StoredRecords records, Receiver receiver, TimeProvider time)
{
    /// <summary>Given a node and whether it is retired, says whether there is such a node.</summary>
    public required Func<string, bool, bool> SetRetired { get; init; }

    public required StationAlerts OfStation { get; init; }

    public void Map(IEndpointRouteBuilder app)
    {
        RouteGroupBuilder api = app.MapGroup("/api/v1");
        api.MapGet(
                "/results",
                ([AsParameters] RecordQuery query) =>
                    query.Read<ResultRecord, ResultPage>(records, (found, next) => new(found, next))
            )
            .WithSummary("Results, a page at a time.");
        api.MapGet(
                "/results.csv",
                ([AsParameters] RecordQuery query, HttpContext http) => WriteCsv(query.ToFilter<ResultRecord>(), http)
            )
            .WithSummary("All results that match, as one CSV file.");
        api.MapGet(
                "/profiles",
                ([AsParameters] RecordQuery query) =>
                    query.Read<ProfileRecord, ProfilePage>(records, (found, next) => new(found, next))
            )
            .WithSummary("Range profiles, a page at a time.");
        api.MapGet(
                "/events",
                ([AsParameters] RecordQuery query) =>
                    query.Read<EventRecord, EventPage>(records, (found, next) => new(found, next))
            )
            .WithSummary("Events, a page at a time.");
        api.MapGet(
                "/health",
                ([AsParameters] RecordQuery query) =>
                    query.Read<HealthRecord, HealthPage>(records, (found, next) => new(found, next))
            )
            .WithSummary("Health records, a page at a time.");
        api.MapGet("/nodes", ReadFleet).WithSummary("Every node with its snow, its newest health and its alerts.");
        api.MapGet(
                "/nodes/{node}/series",
                (string node) => new SeriesList(records.Query(database => Overview.SeriesOf(database, node)))
            )
            .WithSummary("What a node has that can be charted.");
        api.MapGet("/nodes/{node}/settings", (string node) => records.Query(database => NodePlan.Read(database, node)))
            .WithSummary("A node's settings in force, its schedule and its next scan, as of its newest health.");
        api.MapGet(
                "/series/{id:long}/trend",
                (long id, [AsParameters] ChartQuery query) => new TrendTable(query.Read(records, id, TrendReader.Read))
            )
            .WithSummary("One series over time, summarised to about so many points.");
        api.MapGet(
                "/series/{id:long}/echogram",
                (long id, [AsParameters] ChartQuery query) => query.Read(records, id, TrendReader.ReadEchogram)
            )
            .WithSummary("A series of profiles on one range grid.");
        api.MapGet(
                "/nodes/{node}/commands",
                (string node) => new CommandList(records.Query(database => Overview.Commands(database, node)))
            )
            .WithSummary("A node's last commands and their outcomes.");
        api.MapPost("/nodes/{node}/commands", SendAsync)
            .WithSummary("Commands a node. Needs the header Authorization: Bearer TOKEN.");
        api.MapPut("/nodes/{node}/retired", (string node) => Retire(node, true))
            .WithSummary("Retires a node: its data stays, and it raises no alerts. Needs the token.");
        api.MapDelete("/nodes/{node}/retired", (string node) => Retire(node, false))
            .WithSummary("Brings a retired node back. Needs the token.");
        api.MapGet("/set-aside", () => new SetAsideList(records.Query(Overview.SetAside)))
            .WithSummary("The last messages that were kept out of the data.");
        api.MapGet("/flags", () => Flag.Explanations).WithSummary("What each flag means.");
        api.MapGet("/charted-fields", () => ChartedField.All).WithSummary("What each value of a trend means.");
        app.MapGet("/metrics", () => Metrics.Write(ReadFleet(), records.Query(Overview.Counters)))
            .WithSummary("Prometheus metrics.");
    }

    private Microsoft.AspNetCore.Http.HttpResults.NoContent Retire(string node, bool isRetired) =>
        SetRetired(node, isRetired)
            ? TypedResults.NoContent()
            : throw new BadHttpRequestException("No node of that name has reported.", StatusCodes.Status404NotFound);

    private Fleet ReadFleet() =>
        records.Query(database => new Fleet(
            time.GetUtcNow(),
            receiver.IsConnected,
            Overview
                .Counters(database)
                .Where(counter => counter.Key.StartsWith("set_aside", StringComparison.Ordinal))
                .Sum(counter => counter.Value),
            [
                .. Overview
                    .Nodes(database)
                    .Select(node => alerts.Judge(node, time.GetUtcNow()) with { Snow = SnowReader.Read(database, node) }),
            ],
            OfStation.Find(time.GetUtcNow())
        ));

    private void WriteCsv(RecordFilter filter, HttpContext http)
    {
        http.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        http.Response.ContentType = "text/csv; charset=utf-8";
        http.Response.Headers.ContentDisposition = "attachment; filename=snowradar-results.csv";
        using var output = new StreamWriter(http.Response.Body, new UTF8Encoding(false), 1 << 16);
        CsvProduct.Write(
            output,
            records
                .Read<ResultRecord>(filter)
                .TakeWhile(_ => !http.RequestAborted.IsCancellationRequested)
                .Select(MessageJson.ToRow)
        );
    }

    private async Task<Microsoft.AspNetCore.Http.HttpResults.Accepted<Command>> SendAsync(
        string node,
        CommandRequest request,
        CancellationToken cancellation
    )
    {
        Command command = Command.Create(request.Action, time.GetUtcNow(), commandLife) with
        {
            IntervalS = request.IntervalS,
            Cron = request.Cron,
            IncidenceDeg = request.IncidenceDeg,
            Spots = request.Spots,
            Settings = request.Settings,
        };
        string? fault =
            !NodeName.IsValid(node) ? $"A node's name must be {NodeName.Rule}."
            : request.Action == CommandAction.Fetch ? "Fetch sweeps with snowradar send."
            : request.Action == CommandAction.Reprocess ? "Reprocess with snowradar send."
            : command.FindFault();
        if (fault is not null)
            throw new InputException(fault);
        await receiver.SendAsync(node, command, cancellation);
        return TypedResults.Accepted($"/api/v1/nodes/{node}/commands", command);
    }
}

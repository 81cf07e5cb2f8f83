using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Dashboard;

/// <summary>One HTML file that needs nothing else, drawn by the dashboard's own charts.</summary>
/// <param name="Results">Of one node or campaign; at least one.</param>
/// <param name="Profiles">Drawn as they are.</param>
public sealed record Report(string Title, IReadOnlyList<ResultRecord> Results, IReadOnlyList<ProfileRecord> Profiles)
{
    /// <summary>The newest result of each band and angle, which the charts against angle and frequency show.</summary>
    public IReadOnlyList<ResultRecord> Latest { get; } =
    [.. Results.GroupBy(SeriesOf).Select(series => series.OrderBy(result => result.Time).Last())];

    /// <summary>A fitted model's σ⁰, drawn dashed over the results.</summary>
    public IReadOnlyList<ResultRecord> Model { get; init; } = [];

    /// <summary>For each fitted parameter: its name, value, interval and a remark.</summary>
    public IReadOnlyList<string[]> Fit { get; init; } = [];

    /// <summary>The results scan by scan, oldest first, for the reader to choose among.</summary>
    public IReadOnlyList<IReadOnlyList<ResultRecord>> Scans { get; init; } = [];

    /// <summary>Depths and the like from a table of their own, to draw over the results.</summary>
    public IReadOnlyList<Measurement> Measured { get; init; } = [];

    /// <summary>Charts tell bands by their names, so a name that stands for several frequencies has each added.</summary>
    public static IReadOnlyList<ResultRecord> WithBandsApart(IReadOnlyList<ResultRecord> results)
    {
        var frequencies = results
            .DistinctBy(result => (result.Radar, result.Band, result.FreqGhz))
            .CountBy(result => (result.Radar, result.Band))
            .ToDictionary();
        return
        [
            .. results.Select(result =>
                frequencies[(result.Radar, result.Band)] > 1 && result.HasFrequency()
                    ? result with
                    {
                        Band = $"{result.Band} {Wording.Number(result.FreqGhz)} GHz",
                    }
                    : result
            ),
        ];
    }

    public string ToHtml()
    {
        string Inline(string tag, params string[] files) =>
            string.Concat(files.Select(file => $"<{tag}>\n{DashboardFiles.Text(file)}</{tag}>\n"));

        // The serialiser escapes angle brackets, so no name in the data can end its script element.
        return $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(Title)}</title>
            {Inline("style", "uPlot.min.css", "style.css")}<main id="page"></main>
            <script id="data" type="application/json">{Data().ToJsonString()}</script>
            <!-- uPlot: {DashboardFiles.Text("uPlot.LICENSE.txt")} -->
            {Inline("script", "uPlot.iife.min.js", "charts.js", "views.js")}{DashboardFiles.InlineModule("report.js")}</html>
            """;
    }

    private static (string? Radar, string Band, double IncidenceDeg) SeriesOf(ResultRecord result) =>
        (result.Radar, result.Band, result.IncidenceDeg);

    private static JsonArray Rows(IEnumerable<NodeRecord> records) => new([.. records.Select(MessageJson.ToRow)]);

    private JsonObject Data()
    {
        string? Hashes(Func<ResultRecord, string?> read) =>
            string.Join(", ", Results.Select(read).OfType<string>().Distinct().Take(10)) is { Length: > 0 } all ? all : null;
        string? When(DateTimeOffset? time) => time is { } known ? TimeText.Format(known) : null;
        bool hasSeason = Results.Count > Latest.Count;
        return new JsonObject
        {
            ["title"] = Title,
            ["facts"] = new JsonObject
            {
                ["Number of results"] = Results.Count,
                ["Flagged"] = Results.Count(result => result.Flags.Count > 0),
                ["From"] = When(Results.Min(result => result.Time)),
                ["To"] = When(Results.Max(result => result.Time)),
                ["Settings"] = Hashes(result => result.SettingsHash),
                ["Calibration"] = Hashes(result => result.CalibrationHash),
            },
            ["flags"] = JsonSerializer.SerializeToNode(Flag.Explanations, ReportJson.Default.IReadOnlyDictionaryStringString),
            ["fields"] = JsonSerializer.SerializeToNode(ChartedField.All, ReportJson.Default.IReadOnlyListChartedField),
            ["snow"] = SnowHeadline.ToJson(SnowHeadline.Of(Results)),
            ["latest"] = Rows(Latest),
            ["scans"] = ScanChoices.Of(Scans),
            ["overlays"] = Overlay.AllOf(Results, Measured),
            ["model"] = Rows(Model),
            ["profiles"] = Rows(Profiles),
            ["fit"] = new JsonArray([.. Fit.Select(row => new JsonArray([.. row.Select(cell => JsonValue.Create(cell))]))]),
            ["trends"] = new JsonArray([
                .. Results
                    .Where(result => hasSeason && result.Time is not null)
                    .GroupBy(SeriesOf)
                    .Select(series => new JsonObject
                    {
                        ["radar"] = series.Key.Radar,
                        ["band"] = series.Key.Band,
                        ["incidence_deg"] = series.Key.IncidenceDeg,
                        ["trend"] = JsonSerializer.SerializeToNode(TrendTable.Of(series), ReportJson.Default.TrendTable),
                    }),
            ]),
        };
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(TrendTable))]
[JsonSerializable(typeof(IReadOnlyList<ChartedField>))]
[JsonSerializable(typeof(IReadOnlyDictionary<string, string>))]
internal sealed partial class ReportJson : JsonSerializerContext;

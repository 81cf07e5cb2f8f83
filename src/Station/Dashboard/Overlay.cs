using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SnowRadar.Formats.Tables;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Dashboard;

/// <summary>What a report can draw over σ⁰ against time: snow depth and water equivalent first, then any other column.</summary>
internal static partial class Overlay
{
    private const int MostOverlays = 24;

    /// <param name="measured">From a table of their own.</param>
    public static JsonArray AllOf(IReadOnlyList<ResultRecord> results, IEnumerable<Measurement> measured)
    {
        // A station's record of many winters would squeeze this one into a corner.
        (DateTimeOffset? first, DateTimeOffset? last) = (results.Min(result => result.Time), results.Max(result => result.Time));
        TimeSpan? margin = (last - first) / 20 + TimeSpan.FromDays(1);
        IEnumerable<JsonObject> columns = measured
            .Where(each => each.Time >= first - margin && each.Time <= last + margin)
            .Concat(Carried(results))
            .GroupBy(each => each.Key)
            .Select(column => Describe(column.Key, [.. column]));
        IEnumerable<JsonObject?> own =
        [
            ByRadar(results, "Depth by radar (m)", result => result.SnowDepthM),
            ByRadar(results, "Water equivalent by radar (mm)", result => result.SnowWaterEquivalentMm),
        ];
        return new([
            .. columns.Concat(own).OfType<JsonObject>().OrderBy(overlay => !(bool)overlay["is_snow"]!).Take(MostOverlays),
        ]);
    }

    /// <summary>A key with several values at most times, such as a count for each band, is not one series.</summary>
    private static IEnumerable<Measurement> Carried(IReadOnlyList<ResultRecord> results) =>
        (
            from result in results
            where result.Time is not null
            from other in result.OtherKeys ?? []
            where other.Value.ValueKind == JsonValueKind.Number && !OfOnePolarisation().IsMatch(other.Key)
            select new Measurement(other.Key, result.Time!.Value, other.Value.GetDouble())
        )
            .Distinct()
            .GroupBy(each => each.Key)
            .Where(column => 2 * column.DistinctBy(each => each.Time).Count() > column.Count())
            .SelectMany(column => column);

    private static JsonObject Describe(string key, Measurement[] column)
    {
        (bool isDepth, bool isWater) = (Depth().IsMatch(key), Water().IsMatch(key));
        double? millimetres = Unit().Match(key).Groups["unit"].Value switch
        {
            "m" => 1000,
            "cm" => 10,
            "mm" => 1,
            "" => null,
            _ => isWater ? 1 : null,
        };
        (string label, string? checks, double factor) = (isDepth, isWater, millimetres) switch
        {
            (true, _, { } mm) => ("Measured depth (m)", "snow_depth_m", mm / 1000),
            (_, true, { } mm) => ("Measured water equivalent (mm)", "snow_water_equivalent_mm", mm),
            _ => (key, (string?)null, 1.0),
        };
        JsonObject overlay = Series(label, isDepth || isWater, column.Select(each => (each.Time, each.Value * factor)));
        (overlay["column"], overlay["checks"]) = (key, checks);
        return overlay;
    }

    /// <summary>The median of each scan's looks.</summary>
    private static JsonObject? ByRadar(IReadOnlyList<ResultRecord> results, string label, Func<ResultRecord, double?> read)
    {
        (DateTimeOffset, double)[] points =
        [
            .. results
                .Where(result => result.Time is not null && read(result) is not null)
                .GroupBy(result => (result.Scan, result.Scan is null ? result.Time : null))
                .Select(scan =>
                    (scan.Min(result => result.Time!.Value), scan.Select(read).Order().ElementAt(scan.Count() / 2)!.Value)
                ),
        ];
        return points.Length > 0 ? Series(label, isSnow: true, points) : null;
    }

    private static JsonObject Series(string label, bool isSnow, IEnumerable<(DateTimeOffset Time, double Value)> points)
    {
        (DateTimeOffset Time, double Value)[] ordered = [.. points.OrderBy(point => point.Time)];
        return new JsonObject
        {
            ["label"] = label,
            ["is_snow"] = isSnow,
            ["x"] = new JsonArray([.. ordered.Select(point => JsonValue.Create(point.Time.ToUnixTimeMilliseconds() / 1000.0))]),
            ["y"] = new JsonArray([.. ordered.Select(point => JsonValue.Create(Math.Round(point.Value, 6)))]),
        };
    }

    // Any word beyond these, as in "frost_depth_cm" or "swe_std_mm", may make it something else.
    private const string Beside =
        "(table|measured|manual|mean|avg|total|pit|probe|stake|course|aws|auto|sensor|obs|observed|in|situ|insitu|gwi|sr50"
        + "|[0-9]+|[cm]?m|w|e|we|kg|m2)";

    [GeneratedRegex(
        $"^({Beside}_)*((snow_?)?depth|snow_?(height|thickness)|height_of_snow|hs|snd|sd(?=.*_c?m$))(_{Beside})*$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Depth();

    [GeneratedRegex($"^({Beside}_)*(swe|(snow_)?water_equiv(alent)?)(_{Beside})*$", RegexOptions.ExplicitCapture)]
    private static partial Regex Water();

    [GeneratedRegex("_(?<unit>kg_m_?2|mm|cm|m)(_w_?e)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();

    [GeneratedRegex("(^|_)(vv|hh|vh|hv)(_|$)", RegexOptions.ExplicitCapture)]
    private static partial Regex OfOnePolarisation();
}

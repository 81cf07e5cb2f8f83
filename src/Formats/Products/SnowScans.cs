using SnowRadar.Telemetry.Messages;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace SnowRadar.Formats.Products;

/// <summary>The <see cref="SnowHeadline"/> of a scan's rows alone: an export carries no value over from the scan before.</summary>
internal static class SnowScans
{
    /// <summary>The rows of each scan that has a headline, in the order of their first rows.</summary>
    public static List<(Row First, Dictionary<string, SnowReading> Headline)> Of(IEnumerable<Row> rows) =>
        [
            .. rows.GroupBy(row => (Text(row, "node"), Text(row, "scan") ?? Text(row, "time")))
                .Select(scan => (First: scan.First(), Headline: HeadlineOf(scan)))
                .Where(scan => scan.Headline.Count > 0),
        ];

    public static Dictionary<string, SnowReading> HeadlineOf(IEnumerable<Row> scan) => SnowHeadline.Of(scan.Select(ToResult));

    /// <summary>Names the look that a value comes from.</summary>
    public static string LookOf(SnowReading reading) =>
        FormattableString.Invariant($"{reading.Radar} {reading.Band} {reading.IncidenceDeg}°").TrimStart();

    private static string? Text(Row row, string key) => row.GetValueOrDefault(key) as string;

    private static ResultRecord ToResult(Row row)
    {
        double? Number(string key) => row.GetValueOrDefault(key) as double?;
        return new ResultRecord
        {
            Id = "",
            Time = NetCdfGrid.TimeOf(row, "time"),
            Scan = Text(row, "scan"),
            Radar = Text(row, "radar"),
            Band = Text(row, "band") ?? "",
            FreqGhz = 0,
            StartGhz = 0,
            StopGhz = 0,
            IncidenceDeg = Number("incidence_deg") ?? 0,
            Flags = Text(row, "flags")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [],
            Software = Text(row, "software"),
            Sigma0VvDb = Number("sigma0_vv_db"),
            Sigma0HhDb = Number("sigma0_hh_db"),
            Sigma0VhDb = Number("sigma0_vh_db"),
            Sigma0HvDb = Number("sigma0_hv_db"),
            Coherence = Number("coherence"),
            SnowDepthM = Number("snow_depth_m"),
            SnowDepthLowM = Number("snow_depth_low_m"),
            SnowDepthHighM = Number("snow_depth_high_m"),
            SnowDensityKgM3 = Number("snow_density_kg_m3"),
            SnowWaterEquivalentMm = Number("snow_water_equivalent_mm"),
            SnowWaterEquivalentLowMm = Number("snow_water_equivalent_low_mm"),
            SnowWaterEquivalentHighMm = Number("snow_water_equivalent_high_mm"),
            SweChangeMm = Number("swe_change_mm"),
            SweChangeLowMm = Number("swe_change_low_mm"),
            SweChangeHighMm = Number("swe_change_high_mm"),
            SweSince = NetCdfGrid.TimeOf(row, "swe_since"),
            SweDayChangeMm = Number("swe_day_change_mm"),
            SweDayChangeLowMm = Number("swe_day_change_low_mm"),
            SweDayChangeHighMm = Number("swe_day_change_high_mm"),
        };
    }
}

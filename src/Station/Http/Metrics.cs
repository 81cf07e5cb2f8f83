using System.Globalization;
using System.Text;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Http;

/// <summary>The fleet in Prometheus's text format. Labels are node names and fixed words, so none needs escaping.</summary>
internal static class Metrics
{
    private static readonly (string Name, string Type, string Help, Func<NodeStatus, double?> Read)[] OfNodes =
    [
        ("node_online", "gauge", "Whether the node is connected to the broker.", node => node.Online ? 1 : 0),
        ("node_records_total", "counter", "Records stored from the node.", node => node.Records),
        (
            "node_health_timestamp_seconds",
            "gauge",
            "When the node's newest health was taken.",
            node => node.HealthTime?.ToUnixTimeSeconds()
        ),
        (
            "node_result_timestamp_seconds",
            "gauge",
            "When the node's newest result was taken.",
            node => node.LastResultTime?.ToUnixTimeSeconds()
        ),
        .. Fields.OfHealth.Where(field => field.Metric is not null).Select(GaugeOf),
    ];

    private static readonly (string Key, string Name, string Help)[] SnowMetrics =
    [
        (SnowHeadline.Water, "snow_water_equivalent_mm", "The last good water equivalent of the whole pack."),
        (SnowHeadline.Gain, "swe_change_mm", "The water equivalent gained since its chain began."),
        (SnowHeadline.DayChange, "swe_day_change_mm", "The water equivalent gained in 24 hours."),
        (SnowHeadline.Depth, "snow_depth_meters", "The last good depth."),
        (SnowHeadline.Wet, "wet_snow", "Whether the snow is wet."),
    ];

    private static readonly (string Name, string Help, Func<SnowReading, double?> Read)[] AboutSnow =
    [
        ("low", "The lower end of a value's 90% interval, in its unit.", reading => reading.Low),
        ("high", "The upper end of a value's 90% interval, in its unit.", reading => reading.High),
        ("timestamp_seconds", "When a value was measured.", reading => reading.Time.ToUnixTimeSeconds()),
        ("since_timestamp_seconds", "What a gain is counted from.", reading => reading.Since?.ToUnixTimeSeconds()),
        ("doubts", "How many flags cast doubt on a value.", reading => reading.Flags.Count),
    ];

    public static string Write(Fleet fleet, Dictionary<string, long> counters)
    {
        var text = new StringBuilder();
        Family(
            "broker_connected",
            "gauge",
            "Whether the station is connected to its broker.",
            [("", fleet.BrokerConnected ? 1 : 0)]
        );
        Family(
            "repeats_total",
            "counter",
            "Records that came again and were dropped.",
            [("", counters.GetValueOrDefault("repeats"))]
        );
        Family(
            "set_aside_total",
            "counter",
            "Messages kept out of the data.",
            counters
                .Where(counter => counter.Key.Contains(':', StringComparison.Ordinal))
                .Select(counter => ($"{{reason=\"{counter.Key.Split(':')[1]}\"}}", (double?)counter.Value))
        );
        Family(
            "alert",
            "gauge",
            "An alert that is raised.",
            fleet
                .Nodes.SelectMany(node => node.Alerts.Select(alert => (node.Name, alert.Kind)))
                .Concat(fleet.Alerts.Select(alert => (Name: NodeName.Station, alert.Kind)))
                .Select(alert => ($"{{node=\"{alert.Name}\",kind=\"{alert.Kind}\"}}", (double?)1))
        );
        foreach (var (name, type, help, read) in OfNodes)
            Family(name, type, help, fleet.Nodes.Select(node => ($"{{node=\"{node.Name}\"}}", read(node))));
        foreach (var (key, name, help) in SnowMetrics)
            Family($"node_{name}", "gauge", help, OfSnow(key, "", reading => reading.Value));
        foreach (var (name, help, read) in AboutSnow)
            Family(
                $"node_snow_{name}",
                "gauge",
                help,
                SnowMetrics.SelectMany(metric => OfSnow(metric.Key, $",of=\"{metric.Name}\"", read))
            );
        return text.ToString();

        IEnumerable<(string, double?)> OfSnow(string key, string labels, Func<SnowReading, double?> read) =>
            fleet
                .Nodes.Where(node => node.Snow.ContainsKey(key))
                .Select(node => ($"{{node=\"{node.Name}\"{labels}}}", read(node.Snow[key])));

        void Family(string name, string type, string help, IEnumerable<(string Labels, double? Value)> samples)
        {
            text.Append(CultureInfo.InvariantCulture, $"# HELP snowradar_{name} {help}\n# TYPE snowradar_{name} {type}\n");
            foreach ((string labels, double? value) in samples.Where(sample => sample.Value is not null))
                text.Append(CultureInfo.InvariantCulture, $"snowradar_{name}{labels} {value}\n");
        }
    }

    private static (string, string, string, Func<NodeStatus, double?>) GaugeOf(Field field) =>
        ($"node_{field.Metric}", "gauge", field.Description, node => node.Health is { } health ? field.NumberIn(health) : null);
}

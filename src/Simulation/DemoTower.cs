using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation;

/// <summary>The demo's node, and the winter that it lives through.</summary>
public static class DemoTower
{
    private const string Settings = """
        [node]
        name = "demo-tower"
        health_interval = "2 h"
        [site]
        height_m = 5
        [schedule]
        interval = "4 h"
        [limits]
        supply_low_v = 11.6
        supply_resume_v = 12.2
        [archive]
        quota_mb = 200
        [scan]
        incidence_deg = [0, 25, 40]
        spots = 12
        azimuth_deg = [-60, 60]
        sky = { incidence_deg = 120, every = "1 d" }
        [mount]
        driver = "rotctld"
        tcp = "rotator"
        tilt = { min_deg = 0, max_deg = 125 }
        azimuth = { min_deg = -90, max_deg = 90 }
        park = { incidence_deg = 0 }
        [[radar]]
        name = "tower"
        start_ghz = 12
        stop_ghz = 14
        points = 141
        polarisations = ["vv", "vh", "hv", "hh"]
        analyser = { driver = "pna", tcp = "analyser" }
        switches = { loop_pin = 26 }
        antenna = { beamwidth_deg = 8 }
        retrieval = { nadir_snow = true, interferometry = true, pit = [{ time = "2026-01-03T12:00:00Z", swe_mm = 76 }] }
        calibration = { target = "sphere", diameter_m = 0.3048, range_m = 4 }
        band = [{ name = "Ku-low", start_ghz = 12, stop_ghz = 13 }, { name = "Ku-high", start_ghz = 13, stop_ghz = 14 }]
        [[sensor]]
        kind = "ina219"
        [[sensor]]
        kind = "bme280"
        [[sensor]]
        kind = "one-wire"
        id = "28-000005e2fdc3"
        name = "air"
        """;

    public static DateTimeOffset Start { get; } = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset End { get; } = Start.AddDays(75);

    /// <summary>When the link to the station is down.</summary>
    public static (DateTimeOffset From, DateTimeOffset To) Outage { get; } = (Start.AddDays(20), Start.AddDays(26));

    public static NodeSettings Node(string dataFolder) =>
        NodeSettings.Read(SettingsFile.Parse(Settings, "demo.toml")) with
        {
            DataFolder = dataFolder,
        };

    public static Bench CreateBench(NodeSettings node, TimeProvider time)
    {
        var bench = new Bench(node, time);
        bench.Site.Weather = new Season(Start, End - Start).At;
        bench.SupplyV = () =>
        {
            // The panel charges by day. A storm buries it once, and the battery runs low enough to stop the scanning.
            double day = (time.GetUtcNow() - Start).TotalDays;
            return 12.8 - 0.2 * Math.Cos(2 * Math.PI * day) - 1.7 * Math.Exp(-Math.Pow((day - 36) / 2, 2));
        };
        return bench;
    }
}

using System.Text.Json.Nodes;
using SnowRadar.Station;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

public sealed class BenchRestartTests : IDisposable
{
    private const string Settings = """
        node = { name = "tower", data = "node", trust_clock = true }
        site = { height_m = 5 }
        scan = { incidence_deg = 40, spots = 4, azimuth_deg = [-15, 15] }
        [mount]
        driver = "stepper"
        settle = "0 s"
        tilt = { min_deg = 30, max_deg = 60, step_pin = 1, direction_pin = 2, home_pin = 3, steps_per_deg = 10, speed_deg_per_s = 500, acceleration_deg_per_s2 = 10000 }
        azimuth = { min_deg = -18, max_deg = 18, step_pin = 4, direction_pin = 5, home_pin = 6, steps_per_deg = 10, speed_deg_per_s = 500, acceleration_deg_per_s2 = 10000 }
        [[radar]]
        name = "X"
        start_ghz = 9.6
        stop_ghz = 10.4
        points = 101
        analyser = { driver = "pna", tcp = "analyser", if_bandwidth_hz = 100000 }
        switches = { loop_pin = 10 }
        retrieval = { interferometry = true }
        chain = { transmit_gain_db = 20, receive_gain_db = 20, isolation_db = 50 }
        antenna = { beamwidth_deg = 10 }
        calibration = { target = "sphere", diameter_m = 0.3, range_m = 5 }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, InlineData(""), InlineData("seed = 5")]
    public async Task A_restarted_bench_has_the_same_snow_and_other_noise(string seed)
    {
        string settings = _folder.Write("node.toml", $"{Settings}\n[bench]\n{seed}");
        await using BaseStation station = await LoopbackStation.StartAsync(new StationSettings(_folder["station"]));
        string[] scan = ["node", "--config", settings, "--scans", "1", "--broker", $"{station.Broker}"];

        await Snowradar.SucceedAsync(scan);
        await Snowradar.SucceedAsync(scan);
        JsonObject result = Assert.Single(await Snowradar.RowsAsync(scan));

        Assert.InRange((double)result["coherence"], 0.9, 1);
        Assert.DoesNotMatch($"{Flag.WetSnow}|{Flag.DriftUncorrected}", $"{result["flags"]}");
    }
}

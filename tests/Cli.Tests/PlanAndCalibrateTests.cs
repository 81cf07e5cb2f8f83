using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SnowRadar.Station;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

public sealed class PlanAndCalibrateTests : IDisposable
{
    private const string Settings = """
        bench = { seed = 1, target_off_deg = 2, target_range_ratio = 1.05 }
        node = { name = "tower", data = "node", trust_clock = true }
        site = { height_m = 5 }
        scan = { incidence_deg = 40, spots = 8, azimuth_deg = [-40, 40] }
        [mount]
        driver = "stepper"
        settle = "0 s"
        tilt = { min_deg = 0, max_deg = 80, step_pin = 1, direction_pin = 2, home_pin = 3, steps_per_deg = 10, speed_deg_per_s = 500, acceleration_deg_per_s2 = 10000 }
        azimuth = { min_deg = -42, max_deg = 42, step_pin = 4, direction_pin = 5, home_pin = 6, steps_per_deg = 10, speed_deg_per_s = 500, acceleration_deg_per_s2 = 10000 }
        [[radar]]
        name = "X"
        start_ghz = 9.6
        stop_ghz = 10.4
        points = 101
        analyser = { driver = "pna", tcp = "analyser", if_bandwidth_hz = 100000 }
        chain = { receive_gain_db = 20, isolation_db = 30 }
        antenna = { beamwidth_deg = 10 }
        calibration = { target = "sphere", diameter_m = 0.3, range_m = 5, incidence_deg = 50, azimuth_deg = 0, second_range_m = 4.4 }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Plan_passes_a_build_and_says_what_a_harder_goal_needs()
    {
        string profile = Repository.PathOf("hardware/profiles/litevna-tower.toml");

        Run passed = await Snowradar.RunAsync("plan", "--config", profile, "--format", "json"),
            failed = await Snowradar.RunAsync("plan", "--config", profile, "--sigma0-db", "-35");

        Assert.Equal([30, 40, 50], passed.Rows("looks").Select(look => (double)look["incidence_deg"]));
        Assert.Equal((2, 0), (passed.Rows("targets").Length, passed.Rows("findings").Length));
        Assert.Equal(1, failed.ExitCode);
        Assert.Contains("snr_vh_db", failed.Output);
        Assert.Matches(@"falls short: C: At 50° .* vh .*averages = \d+", failed.Error);
    }

    [Theory]
    [InlineData("second_range_m = 4.4", "second_range_m = 5", "must differ")]
    [InlineData("second_range_m = 4.4", "second_incidence_deg = 85", "outside the limits")]
    [InlineData("incidence_deg = 50, azimuth_deg = 0, second_range_m", "second_incidence_deg", "needs incidence_deg")]
    [InlineData("if_bandwidth_hz = 100000", "averages = 0", "averages")]
    [InlineData("isolation_db = 30", "isolation_db = -30", "isolation_db")]
    public async Task Settings_that_cannot_be_are_named(string right, string wrong, string cause)
    {
        Run run = await Snowradar.RunAsync("plan", "--config", _folder.Write("node.toml", Settings.Replace(right, wrong)));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_bench_with_no_chain_still_calibrates_and_each_run_says_what_to_add()
    {
        string faint = Regex
                .Replace(Settings, "chain = .*|, incidence_deg = 50.*4.4|, target_off.*1.05", "")
                .Replace("100000", "100000, power_dbm = -28"),
            settings = _folder.Write("node.toml", faint);
        await using BaseStation station = await StartStationAsync();
        string[] scan = ["node", "--config", settings, "--scans", "1", "--broker", $"{station.Broker}", "--format", "json"];

        Run calibrated = await Snowradar.RunAsync("calibrate", "--config", settings, "--format", "json"),
            scanned = await Snowradar.RunAsync(scan);

        Assert.Equal(0, calibrated.ExitCode);
        Assert.Equal("weak", (string)calibrated.Rows("calibrations").Single()["quality"]);
        Assert.Contains("weak_calibration", scanned.Output);
        Assert.Contains("[radar.chain]", calibrated.Error);
        Match advice = Regex.Match(scanned.Error, @"as noisy as a real analyser.* lacks (\d+)\.\d dB.*receive_gain_db");
        Assert.True(advice.Success, scanned.Error);

        _folder.Write("node.toml", $"{faint}\nchain = {{ transmit_gain_db = {advice.Groups[1]}.99 }}");
        await Snowradar.SucceedAsync("calibrate", "--config", settings);
        Run mended = await Snowradar.RunAsync(scan);
        Assert.DoesNotMatch("as noisy as|_noise|low_snr|weak_calibration", mended.Error);
        Assert.NotNull(mended.Rows().Single()["sigma0_vv_db"]);
    }

    [Fact]
    public async Task A_surveyed_calibration_and_its_error_reach_reprocess_and_an_exported_campaign()
    {
        string settings = _folder.Write("node.toml", Settings);
        await using BaseStation station = await StartStationAsync();

        JsonObject row = (await Snowradar.RunAsync("calibrate", "--config", settings, "--survey", "--format", "json"))
            .Rows("calibrations")
            .Single();
        await Snowradar.SucceedAsync("node", "--config", settings, "--scans", "1", "--broker", $"{station.Broker}");
        Run again = await Snowradar.RunAsync("reprocess", "--config", settings, "--format", "json");
        await Snowradar.SucceedAsync("export", _folder["node"], "--output", _folder["sweeps"], "--as", "touchstone");

        Assert.Equal(2, (double)row["off_aim_deg"], 0.2);
        Assert.Equal(10, (double)row["e_plane_deg"], 0.3);
        Assert.Equal(5 / 1.05, (double)row["range_m"], 0.03);
        Assert.Equal((double)row["calibration_error_db"], station.Records.Read<ResultRecord>().Single().CalibrationErrorDb);
        Assert.DoesNotContain("--correct-target", again.Error);
        JsonObject[] results =
        [
            again.Rows().Single(),
            (await Snowradar.RowsAsync("reprocess", "--config", settings, "--correct-target")).Single(),
            (await Snowradar.RowsAsync("process", _folder["sweeps/campaign.toml"])).Single(),
        ];
        Assert.All(
            results,
            result =>
                Assert.Equal(
                    ((double)row["calibration_error_db"], (string)row["calibration_hash"], null),
                    (
                        (double)result["calibration_error_db"],
                        (string)result["calibration_hash"],
                        (string)result["calibration_error"]
                    )
                )
        );
    }

    private Task<BaseStation> StartStationAsync() => LoopbackStation.StartAsync(new StationSettings(_folder["station"]));
}

using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Tests.Scanning;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Wires;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Seasons;

/// <summary>Whole winters of storms, settling and thaw, through the real drivers, with faults and restarts.</summary>
public class WaterWinterTests(ITestOutputHelper output)
{
    private const int Days = 100;

    private const string Settings = """
        node = { name = "water", health_interval = "12 h" }
        site = { height_m = 5 }
        schedule = { interval = "6 h" }
        scan = { incidence_deg = [30, 45], spots = 6, azimuth_deg = [-50, 50], switch_off = true, sky = { incidence_deg = 100, every = "6 h" } }
        [mount]
        driver = "stepper"
        inclinometer = {}
        park = { incidence_deg = 25 }
        tilt = { min_deg = 20, max_deg = 102, step_pin = 1, direction_pin = 2, enable_pin = 3, home_pin = 4, limit_pin = 5, steps_per_deg = 3 }
        azimuth = { min_deg = -52, max_deg = 52, step_pin = 6, direction_pin = 7, home_pin = 8, steps_per_deg = 3 }
        [[radar]]
        name = "radar"
        SWEEP
        points = 101
        switches = { loop_pin = 10 }
        retrieval = { interferometry = true }
        calibration = { target = "sphere", diameter_m = 0.3, range_m = 9 }
        """;

    private static readonly string[] Radars =
    [
        "start_ghz = 5.0\nstop_ghz = 5.8\nantenna = { beamwidth_deg = 16 }\nanalyser = { driver = \"litevna\", serial = \"c\", power_pin = 9 }\n"
            + "chain = { transmit_gain_db = 15, receive_gain_db = 20, isolation_db = 40 }",
        "start_ghz = 9.2\nstop_ghz = 10.2\nantenna = { beamwidth_deg = 10 }\nanalyser = { driver = \"pna\", tcp = \"x\" }",
        "start_ghz = 13.0\nstop_ghz = 14.0\nantenna = { beamwidth_deg = 8 }\nanalyser = { driver = \"pna\", tcp = \"ku\" }",
    ];

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Fact]
    public void The_phase_follows_the_water_of_a_winter()
    {
        int first = int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_SEED"), out int chosen) ? chosen : 0;

        (double Covered, double Doubted)[] winters = [.. Enumerable.Range(first, Radars.Length).Select(Live)];

        Assert.InRange(winters.Average(winter => winter.Covered), 0.85, 1);

        // At X and Ku band a storm brings half a cycle or more between two scans, which may rightly be doubted.
        Assert.Equal(0, winters[(Radars.Length - first % Radars.Length) % Radars.Length].Doubted);
    }

    /// <returns>The share of the intervals that hold the truth, and of the values whose cycle is in doubt.</returns>
    private (double Covered, double Doubted) Live(int seed)
    {
        var tower = new Tower(Settings.Replace("SWEEP", Radars[seed % Radars.Length]), seed);
        var season = new Season(tower.Time.GetUtcNow(), TimeSpan.FromDays(Days));
        var random = new Random(seed);
        tower.Bench.Site.Weather = season.At;
        tower.Time.Run(async () =>
        {
            await tower.CalibrateAsync();
            while (tower.Time.Elapsed.TotalDays < Days)
            {
                await tower.RunAsync(async _ =>
                {
                    for (int faults = random.Next(3, 12); faults > 0 && tower.Time.Elapsed.TotalDays < Days; faults--)
                        await SufferAsync(tower, random);
                });
                await tower.Devices.DisposeAsync();
                await tower.Wait(random.Next(1, 60) * Hour);
                tower.Host = tower.Host with { BootId = $"boot-{random.Next()}", BootTimestamp = tower.Time.GetTimestamp() };
                tower.Devices = new NodeDevices(tower.Settings, tower.Bench.Hardware, tower.Time);
            }
        });

        (ResultRecord Result, Snow Snow)[] looks = [.. tower.Results.Select(result => (result, season.At(result.Time.Value)))];
        (ResultRecord Result, double TruthMm)[] dry =
        [
            .. looks
                .Where(look => look.Snow.Wetness == 0 && look.Result.SweChangeMm is not null)
                .Select(look =>
                    (look.Result, look.Snow.WaterEquivalentMm - season.At(look.Result.SweSince.Value).WaterEquivalentMm)
                ),
        ];
        double covered =
            (double)dry.Count(look => look.Result.SweChangeLowMm <= look.TruthMm && look.TruthMm <= look.Result.SweChangeHighMm)
            / dry.Length;
        output.WriteLine(
            $"Seed {seed}: {dry.Length} values in {looks.Count(look => look.Snow.Wetness == 0)} dry looks, "
                + $"{Math.Sqrt(dry.Average(look => Math.Pow(look.Result.SweChangeMm.Value - look.TruthMm, 2))):F1} mm rms, "
                + $"{dry.Max(look => Math.Abs(look.Result.SweChangeMm.Value - look.TruthMm)):F1} mm at worst, of {dry.Max(look => look.TruthMm):F0}; "
                + $"{covered:P0} covered; {dry.Count(look => look.Result.Flags.Contains(Flag.SweCycleUncertain))} with the cycle in doubt."
        );

        Assert.InRange(dry.Length, 0.7 * looks.Count(look => look.Snow.Wetness == 0), int.MaxValue);
        Assert.InRange(dry.Max(look => look.TruthMm), 250, 300);
        Assert.All(
            dry.Where(look => !look.Result.Flags.Contains(Flag.SweCycleUncertain)),
            look => Assert.Equal(look.TruthMm, look.Result.SweChangeMm.Value, 3 + 0.03 * Math.Abs(look.TruthMm))
        );
        Assert.All(
            looks.Where(look => look.Snow.Wetness > 0.002 && !look.Result.Flags.Contains(Flag.AngleMismatch)),
            look => Assert.Contains(Flag.WetSnow, look.Result.Flags)
        );
        Assert.DoesNotContain(looks, look => look.Snow.Wetness == 0 && look.Result.Flags.Contains(Flag.WetSnow));
        AssertDayChanges([.. dry.Select(look => look.Result)], season);
        Assert.All(
            dry.Where(look => look.Result.Flags.Contains(Flag.SweCycleUncertain)),
            look => Assert.InRange(look.TruthMm, look.Result.SweChangeLowMm.Value, look.Result.SweChangeHighMm.Value)
        );
        Assert.Single(tower.Events("snow_wetted"));
        Assert.Equal(
            tower.Results.Select(ScanResultsTests.Json),
            ScanResultsTests.Reprocessed(tower).Select(ScanResultsTests.Json)
        );
        return (covered, (double)dry.Count(look => look.Result.Flags.Contains(Flag.SweCycleUncertain)) / dry.Length);
    }

    private void AssertDayChanges(ResultRecord[] dry, Season season)
    {
        double TruthMm(ResultRecord result) =>
            season.At(result.Time.Value).WaterEquivalentMm - season.At(result.Time.Value.AddDays(-1)).WaterEquivalentMm;
        ResultRecord[] given = Array.FindAll(dry, result => result.SweDayChangeMm is not null);
        double covered = given.Average(result =>
            result.SweDayChangeLowMm <= TruthMm(result) && TruthMm(result) <= result.SweDayChangeHighMm ? 1 : 0
        );
        double rmsMm = Math.Sqrt(given.Average(result => Math.Pow(result.SweDayChangeMm.Value - TruthMm(result), 2)));
        output.WriteLine($"  In 24 hours: {given.Length} values, {rmsMm:F1} mm rms, {covered:P0} covered.");

        Assert.InRange(given.Length, 0.7 * dry.Length, dry.Length - 1);
        Assert.InRange(covered, 0.85, 1);
        Assert.InRange(rmsMm, 0, 3);
    }

    private static async Task SufferAsync(Tower tower, Random random)
    {
        // Each fault begins while a scan is under way.
        await tower.Wait(6 * Hour - TimeSpan.FromTicks(tower.Time.GetUtcNow().UtcTicks % (6 * Hour).Ticks));
        await tower.Wait(TimeSpan.FromSeconds(90 * random.NextDouble()));
        WireEmulator analyser = tower.Analyser;
        var shaft = random.Next(2) == 0 ? tower.Bench.Tilt : tower.Bench.Azimuth;
        Action<bool>[] faults =
        [
            on => (on ? () => analyser.Unplug(silently: random.Next(2) == 0) : (Action)analyser.PlugIn)(),
            _ => analyser.InjectGarbage(random),
            _ => analyser.TruncateNextReply(),
            _ => analyser.DelayNextReply(TimeSpan.FromSeconds(random.Next(1, 16))),
            on => analyser.IsHung = on,
            on => shaft.IsJammed = on,
            on => tower.Bench.Hardware.Chips.Values.Single().IsUnplugged = on,
        ];
        Action<bool> set = faults[random.Next(faults.Length)];
        set(true);
        await tower.Wait(random.Next(3) == 0 ? TimeSpan.FromSeconds(random.Next(1, 20)) : random.Next(1, 20) * Hour);
        set(false);
        await tower.Wait(random.Next(12, 72) * Hour);
    }
}

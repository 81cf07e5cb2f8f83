using System.Text.RegularExpressions;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Sensors;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Hosting;

public class NodeTests
{
    private const string Sensors = """

        [limits]
        supply_low_v = 11.5
        supply_resume_v = 12.3
        temperature_min_c = -20
        [[sensor]]
        kind = "ina219"
        [[sensor]]
        kind = "bme280"
        [[sensor]]
        kind = "one-wire"
        id = "28-01"
        name = "air"

        """;

    private const string Gps = "\n[[sensor]]\nkind = \"gps\"\nserial = \"/dev/gps\"\n";

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private static readonly string Small = Tower
        .Template()
        .Replace("[20, 30, 40, 50]", "40")
        .Replace("points = 201", "points = 101")
        .Replace("[mount]", "[mount.park]\nincidence_deg = 5\n[mount]");

    [Fact]
    public void A_cron_schedule_scans_at_its_slots_then_parks_and_switches_off()
    {
        var tower = new Tower(
            Small
                .Replace("interval = \"1 h\"", "cron = \"30 2,5 * * *\"")
                .Replace("spots = 8", "switch_off = true")
                .Replace("# power_pin", "power_pin")
        );
        tower.Live(_ => tower.Wait(27 * Hour));

        Assert.Equal(
            ["20251101T023000Z", "20251101T053000Z", "20251102T023000Z"],
            tower.Results.Select(result => result.Scan[..16])
        );
        Assert.Equal(5, tower.Bench.Site.TruePointing().IncidenceDeg);
        Assert.False(tower.Analyser.IsPowered);
    }

    [Fact]
    public void A_target_edited_after_calibrating_is_reported()
    {
        var tower = new Tower(Small);
        tower.Scan(1);
        Assert.Empty(tower.Events("target_differs"));
        var radar = tower.Settings.Radars[0];
        NodeSettings edited = tower.Settings with { Radars = [radar with { Target = radar.Target with { RangeM = 7.25 } }] };

        _ = new Node(edited, tower.Host, tower.Devices, tower);

        Assert.Contains("at 7.25 m", Assert.Single(tower.Events("target_differs")).Message);
    }

    [Theory]
    [InlineData(11.4, 12.0, 12.4, false)]
    [InlineData(-21, -18, -16, true)]
    public void A_limit_stops_scanning_until_its_margin_is_regained(
        double breach,
        double within,
        double clear,
        bool isTemperature
    )
    {
        var tower = new Tower(Small + Sensors);
        tower.Live(async _ =>
        {
            foreach (double reading in new[] { within, breach, within, clear })
            {
                if (isTemperature)
                    tower.Bench.Site.Weather = _ => new Snow { AirTemperatureC = reading - 10 };
                else
                    tower.Bench.SupplyV = () => reading;
                await tower.Wait(1.1 * Hour);
            }
        });

        Assert.Equal([1, 4], tower.Results.Select(result => result.Time.Value.Hour));
        Assert.Equal(2, tower.Events("scan_skipped").Count);
        Assert.Single(tower.Events("scanning_held"));
    }

    [Fact]
    public void Health_carries_every_sensor_and_a_dead_one_stops_nothing()
    {
        var tower = new Tower(Small + Sensors + Gps);
        tower.Scan(1);
        HealthRecord health = tower.Records.OfType<HealthRecord>().Last();
        Assert.Equal(
            [12.8, 0.45, 2, 45, 800, 27, -8, 39.9, -105.88, 0],
            new[]
            {
                health.SupplyV,
                health.SupplyA,
                health.EnclosureTemperatureC,
                health.EnclosureHumidityPercent,
                health.PressureHpa,
                health.CpuTemperatureC,
                health.TemperaturesC["air"],
                tower.Results[0].LatitudeDeg,
                tower.Results[0].LongitudeDeg,
                health.CalibrationAgeDays,
            }
        );

        foreach (RegisterChip chip in tower.Bench.Hardware.Chips.Values)
            chip.IsUnplugged = true;
        tower.Bench.Hardware.SystemFiles["/sys/bus/w1/devices/28-01/w1_slave"] = () => "crc=57 YES\nt=85000";
        tower.Bench.Hardware.Wired.Values.OfType<GpsEmulator>().Single().HasFix = false;
        tower.Scan(2);
        Assert.Equal(3, tower.Results.Count);
        Assert.Equal(["ina219", "bme280", "air", "gps"], tower.Events("sensor_failed").Select(news => news.Device));
        Assert.Null(tower.Records.OfType<HealthRecord>().Last().SupplyV);
    }

    [Fact]
    public void Results_are_flagged_until_GPS_gives_the_time_and_the_step_floods_nothing()
    {
        var tower = new Tower(Small + Gps);
        DateTimeOffset start = tower.Time.GetUtcNow();
        GpsEmulator gps = tower.Bench.Hardware.Wired.Values.OfType<GpsEmulator>().Single();
        (tower.Bench.TrueTime, tower.Host, gps.HasFix) = (
            () => start + tower.Time.Elapsed,
            tower.Host with
            {
                IsClockSet = () => false,
            },
            false
        );
        tower.Time.StepWallClock(DateTimeOffset.UnixEpoch - start);
        tower.Live(async _ =>
        {
            await tower.Wait(2.2 * Hour);
            gps.HasFix = true;
            await tower.Wait(2 * Hour);
        });

        Assert.Equal(
            [(1970, true), (1970, true), (2025, false), (2025, false)],
            tower.Results.Select(result => (result.Time.Value.Year, result.Flags.Contains(Flag.ClockUnset)))
        );
        Assert.All(
            tower.Results,
            result =>
                Assert.Equal(
                    (result.Time.Value - (result.Time.Value.Year < 2000 ? DateTimeOffset.UnixEpoch : start)).TotalSeconds,
                    result.UptimeS.Value,
                    1.0
                )
        );
        Assert.Empty(tower.Events("scans_missed"));
    }

    [Fact]
    public void Mangled_GPS_sentences_never_give_a_wrong_position()
    {
        var tower = new Tower(Small + Gps);
        var random = new Random(5);
        tower.Bench.Hardware.Wired.Values.OfType<GpsEmulator>().Single().Tamper = random.Mutate;
        tower.Live(_ => tower.Wait(Mutation.Rounds(24) * Hour));

        List<double> latitudes = [.. tower.Records.OfType<HealthRecord>().Select(health => health.LatitudeDeg).OfType<double>()];
        Assert.InRange(latitudes.Count(latitude => latitude == 39.9), Math.Max(100, 0.99 * latitudes.Count), int.MaxValue);
    }

    [Fact]
    public void A_fixed_reflector_undoes_the_drift_of_a_cold_night()
    {
        var tower = new Tower(
            Small.Replace(
                "[radar.antenna]",
                "[scan.reference]\nincidence_deg = 95\n[radar.drift]\nreflector_range_m = 12\n[radar.antenna]"
            )
        );
        tower.Scan(1);
        tower.Bench.Site.Weather = _ => new Snow { AirTemperatureC = -48 };
        tower.Time.Run(async () =>
        {
            await tower.Wait(24 * Hour);
            await tower.NewNode().RunScansAsync(1, default);
        });

        // Both scans see the same speckle, so all that could differ is the gain.
        Assert.Equal(1.2, tower.Records.OfType<HealthRecord>().Last().CalibrationDriftDb.Value, 0.02);
        Assert.Equal(tower.Results[0].Sigma0VvDb.Value, tower.Results[1].Sigma0VvDb.Value, 0.05);
    }

    [Theory]
    [InlineData("beamwidth_deg = 10")]
    [InlineData("beamwidth_deg = [[13, 12], [14.2, 9]]")]
    [InlineData("model = \"pattern\"\npattern = [[0, 0, 0], [0, 5, -3], [0, 10, -12], [0, 15, -30], [0, 90, -60]]")]
    [InlineData("model = \"plane-wave\"\nhorizontal_diameter_m = 1.2\nvertical_diameter_m = 1")]
    public void Bare_ground_gives_its_sigma0_through_each_kind_of_antenna(string antenna)
    {
        var tower = new Tower(Regex.Replace(Small, "(?m)^beamwidth_deg.*$", antenna));
        var bare = new Snow { DepthM = 0 };
        tower.Bench.Site.Weather = _ => bare;
        tower.ScanOtherFields(80);

        Assert.Equal(
            bare.Sigma0DbAt(default, 40, 13.6e9),
            10 * Math.Log10(tower.Results.Average(result => Math.Pow(10, result.Sigma0VvDb.Value / 10))),
            0.25
        );
    }

    [Fact]
    public void Looks_taken_before_a_calibration_are_events_and_can_be_processed_after_it()
    {
        var tower = new Tower(Small);
        tower.Time.Run(() => tower.NewNode().RunScansAsync(2, default));
        Assert.Empty(tower.Results);
        Assert.Equal(2, tower.Events("look_failed").Count(news => news.Message.Contains("never been calibrated")));

        tower.Time.Run(tower.CalibrateAsync);
        var reprocessor = new Reprocessor(new CalibrationStore("/tower/data", tower.Disk), Assert.Fail);
        Assert.Equal(
            2,
            reprocessor
                .Process(
                    new ArchiveReader("/tower/data/archive", tower.Disk, Assert.Fail).Read(),
                    (look, _) => look,
                    TestContext.Current.CancellationToken
                )
                .Count()
        );
    }

    [Fact]
    public void Nadir_looks_give_density_and_water_equivalent_when_asked_to()
    {
        var tower = new Tower(
            Small
                .Replace("incidence_deg = 40", "incidence_deg = 0")
                .Replace("stop_ghz = 14.0", "stop_ghz = 16.2")
                .Replace("points = 101", "points = 301")
                .Replace("interferometry = true", "nadir_snow = true")
        );
        tower.Bench.Site.Weather = _ => new Snow
        {
            DepthM = 1,
            Permittivity = 1.573,
            GroundShare = 0.7,
            SpecularShare = 10,
        };
        tower.Scan(5);

        Assert.Equal(5, tower.Results.Count);
        Assert.All(tower.Results, result => Assert.Equal(300, result.SnowDensityKgM3.Value, 10.0));
        Assert.All(tower.Results, result => Assert.Equal(300, result.SnowWaterEquivalentMm.Value, 10.0));
    }

    [Fact]
    public void Commands_obey_the_limits_and_a_pause_and_a_schedule_outlast_a_restart()
    {
        var tower = new Tower(Small.Replace("max_deg = 125", "max_deg = 121").Replace("min_deg = 0", "min_deg = 5"));
        Task<CommandOutcome> Send(ICommandHandler node, CommandAction action, Func<Command, Command> more = null) =>
            node.RunAsync((more ?? (command => command))(Command.Create(action, tower.Time.GetUtcNow(), Hour)), default);
        tower.Live(async node =>
        {
            Assert.False((await Send(node, CommandAction.Scan, command => command with { IncidenceDeg = 2 })).Ok);
            Assert.True((await Send(node, CommandAction.Scan, command => command with { IncidenceDeg = 33, Spots = 70 })).Ok);
            Assert.False((await Send(node, CommandAction.Schedule, command => command with { Cron = "0 0 31 2 *" })).Ok);
            Assert.True((await Send(node, CommandAction.Schedule, command => command with { IntervalS = 7200 })).Ok);

            Task<CommandOutcome> scan = Send(node, CommandAction.Scan);
            await tower.Wait(TimeSpan.FromSeconds(5));
            Assert.True((await Send(node, CommandAction.Park)).Ok);
            Assert.Contains("told to park", (await scan).Message);
        });
        tower.Live(async node =>
        {
            await tower.Wait(3 * Hour);
            Assert.Equal(5, tower.Bench.Site.TruePointing().IncidenceDeg);
            Assert.False((await Send(node, CommandAction.Scan)).Ok);
            await Send(node, CommandAction.Resume);
            await tower.Wait(4 * Hour);
        });

        Assert.Equal(
            [(0, 33, 70), (4, 40, 8), (6, 40, 8)],
            tower.Results.Select(result => (result.Time.Value.Hour, result.IncidenceDeg, result.Spots.Value))
        );
    }

    [Fact]
    public void The_watchdog_is_fed_by_the_loop_and_by_nothing_else()
    {
        var tower = new Tower(Small);
        List<TimeSpan> feeds = [];
        tower.Host = tower.Host with { Advanced = () => feeds.Add(tower.Time.Elapsed) };
        tower.Live(_ => tower.Wait(3 * Hour));
        int whileRunning = feeds.Count;
        tower.Time.Run(() => tower.Wait(Hour));

        Assert.InRange(feeds.Zip(feeds.Skip(1), (before, after) => after - before).Max(), TimeSpan.Zero, TimeSpan.FromMinutes(1));
        Assert.Equal(whileRunning, feeds.Count);
    }

    [Theory]
    [InlineData("home_pin = 16", "home_pin = 5", "home_pin is 5, which another device already has")]
    [InlineData("incidence_deg = 120", "incidence_deg = 130", "outside the limits")]
    [InlineData("transmit_pin = 20", "", "would be the same measurement")]
    [InlineData("interval = \"1 h\"", "cron = \"often\"", "not a cron expression")]
    [InlineData("name = \"tower\"", "name = \"a/#\"", "name must be")]
    [InlineData(
        "[radar.antenna]",
        "[[radar.band]]\nname = \"X\"\nstart_ghz = 9\nstop_ghz = 10\n[radar.antenna]",
        "outside the sweep"
    )]
    public void Impossible_settings_are_refused_with_their_line(string usual, string wrong, string expected)
    {
        var refusal = Assert.Throws<Formats.InputException>(() =>
            new Tower(Tower.Template(AnalyserDriver.Litevna, MountDriver.Stepper).Replace(usual, wrong))
        );
        Assert.Contains(expected, refusal.Message);
        Assert.NotNull(refusal.Line);
    }

    [Theory]
    [InlineData("litevna-tower.toml", 1)]
    [InlineData("truck.toml", 2)]
    [InlineData("bench.toml", 2)]
    public void Each_shipped_profile_passes_the_doctor_and_scans(string profile, int radars)
    {
        var tower = new Tower(File.ReadAllText(Repository.PathOf($"hardware/profiles/{profile}")));
        tower.Scan(1);

        Assert.Equal(
            radars * tower.Settings.Scan.Looks.Count,
            tower.Results.Count(result => result.Sigma0VvDb is not null && result.Flags.All(flag => flag == Flag.FewLooks))
        );
        Assert.All(
            tower.Time.Run(() => Doctor.ExamineAsync(tower.Settings, tower.Host, tower.Devices, default).ToListAsync().AsTask()),
            part => Assert.True(part.IsWell, part.Finding)
        );
    }
}

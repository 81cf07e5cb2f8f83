using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Calibrating;

/// <summary>A calibration's error is measured here by processing the same look with it and with a faultless one.</summary>
public class CalibrationCheckTests(ITestOutputHelper output)
{
    private const string Checks = ", incidence_deg = 60, azimuth_deg = 0, second_range_m = 5.6";

    private const string Settings = $$"""
        node = { name = "tower" }
        site = { height_m = 5 }
        scan = { incidence_deg = 40, spots = 8, azimuth_deg = [-50, 50], sky = { incidence_deg = 120 } }
        [mount]
        driver = "rotctld"
        tcp = "rotator"
        tilt = { min_deg = 0, max_deg = 125 }
        azimuth = { min_deg = -60, max_deg = 60 }
        [[radar]]
        name = "X"
        start_ghz = 9.6
        stop_ghz = 10.4
        points = 161
        polarisations = ["vv", "hh"]
        analyser = { driver = "pna", tcp = "analyser" }
        antenna = { beamwidth_deg = 6 }
        calibration = { target = "sphere", diameter_m = 0.3048, range_m = 5{{Checks}} }
        """;

    [Theory]
    [InlineData("\"rotctld\"", 6, 2, 0.15)]
    [InlineData("\"ptu\"", 2.5, 2, 0.15)]
    [InlineData("\"rotctld\"", 18, 7, 0.15)]
    [InlineData("\"gs232\"", 6, 2, 0.5)]
    public void The_search_finds_a_sphere_that_is_off_boresight(string driver, double widthDeg, double offDeg, double toleranceDb)
    {
        string toml = Settings
            .Replace("\"rotctld\"\ntcp = \"rotator\"", $"{driver}\ntcp = \"rotator:4533\"")
            .Replace("min_deg = -60,", "offset_deg = -90, min_deg = -60,")
            .Replace("beamwidth_deg = 6", $"beamwidth_deg = {widthDeg}");
        var faults = new TargetFaults { OffDeg = offDeg };

        (double errorDb, CalibrationOutcome outcome, _) = Measure(toml, faults);
        (double blindDb, _, ResultRecord blind) = Measure(toml.Replace(Checks, ""), faults);

        Assert.Equal(24.08 * Math.Pow(offDeg / widthDeg, 2), blindDb, 0.3);
        Assert.Equal((null, "unknown"), (blind.CalibrationErrorDb, blind.CalibrationError));
        Assert.Equal(0, errorDb, toleranceDb);
        Assert.Equal(offDeg, outcome.OffAimDeg.Value, 0.2);
        Assert.Empty(outcome.Warnings.Concat(outcome.Weaknesses));
    }

    [Fact]
    public void The_beams_widths_are_measured_and_count_in_the_error_until_the_settings_have_them()
    {
        const string TrueBeam = "e_plane_deg = 7, h_plane_deg = 9";
        string truth = Settings.Replace("beamwidth_deg = 6", TrueBeam);
        var tower = new Tower(Settings, truth: truth);

        CalibrationOutcome outcome = tower.Calibrate();
        tower.Scan(1);

        Calibration calibration = outcome.Processor.Calibration;
        Assert.Equal(7, calibration.Findings.EPlaneDeg.Value, 0.1);
        Assert.Equal(9, calibration.Findings.HPlaneDeg.Value, 0.1);
        Assert.Contains("2.4 dB high", Assert.Single(outcome.Warnings));
        Assert.Empty(outcome.Weaknesses);
        Assert.InRange(tower.Results[0].CalibrationErrorDb.Value, 2.4, 2.8);
        Assert.Contains(Flag.WeakCalibration, tower.Results[0].Flags);
        Assert.InRange(calibration.ErrorDb(new Tower(truth).Settings.Radars[0].Processing.Antenna).Value, 0.8, 1);
    }

    [Fact]
    public void A_bounce_off_the_ground_shows_in_the_second_place()
    {
        // The sphere stands 0.6 m up, and then 0.3 m.
        string toml = Settings
            .Replace("beamwidth_deg = 6", "beamwidth_deg = 18")
            .Replace($"range_m = 5{Checks}", "range_m = 8.8, incidence_deg = 60, azimuth_deg = 0, second_range_m = 9.4")
            .Replace("diameter_m = 0.3048", "diameter_m = 0.6");
        var tower = new Tower(toml);
        tower.Bench.Site.Weather = _ => new Snow { DepthM = 0, Sigma0Db = -35 };

        CalibrationOutcome outcome = tower.Calibrate();
        tower.Scan(1);

        Assert.Contains(outcome.Weaknesses, weakness => weakness.Contains("bounce"));
        Assert.Contains(Flag.WeakCalibration, tower.Results[0].Flags);
    }

    [Fact]
    public void The_stated_error_mostly_covers_what_a_bright_support_does()
    {
        string toml = Settings.Replace("beamwidth_deg = 6", "beamwidth_deg = 14");
        var clean = new Tower(toml);
        clean.Bench.Site.Weather = _ => new Snow { DepthM = 0 };
        clean.Scan(1);
        Look look = new ArchiveReader("/tower/data/archive", clean.Disk, Assert.Fail).Read().Single().Look;

        List<(double ErrorDb, double StatedDb)> runs = [];
        for (int seed = 1; seed <= 40; seed++)
        {
            // With the ground out of the beam, the bench has little to work out.
            var tower = new Tower(
                toml.Replace("incidence_deg = 60", "incidence_deg = 100").Replace("max_deg = 125", "max_deg = 140"),
                seed
            );
            tower.Bench.Site.Weather = _ => new Snow { DepthM = 0 };
            tower.Bench.Site.TargetFaults = new TargetFaults { SupportDbsm = -25 };
            RadarProcessor taken = tower.Calibrate().Processor;

            // As after a perfect survey, so that no allowance for the range hides the support.
            CalibrationFindings findings = taken.Calibration.Findings with
            {
                RangeErrorM = 0,
            };
            runs.Add(
                (
                    Math.Abs(taken.Process(look).Results[0].Sigma0FarVvDb.Value - clean.Results[0].Sigma0FarVvDb.Value),
                    (taken.Calibration with { Findings = findings, Target = taken.Calibration.Target with { EnteredRangeM = 5 } })
                        .ErrorDb(taken.Settings.Antenna)
                        .Value
                )
            );
        }

        output.WriteLine(string.Join(' ', runs.Select(run => $"{run.ErrorDb:0.0}/{run.StatedDb:0.0}")));
        Assert.InRange(runs.Max(run => run.ErrorDb), 1, 3);

        // Those that are left agree in both places to 0.3 dB, as a good calibration does.
        Assert.InRange(runs.Count(run => run.ErrorDb <= run.StatedDb), 34, 40);
        Assert.InRange(runs.Average(run => run.StatedDb), 0.5, 3 * runs.Average(run => run.ErrorDb) + 0.5);
    }

    [Fact]
    public void The_antenna_is_disconnected_whenever_the_crew_is_in_the_beam()
    {
        var tower = new Tower(Settings + "\nswitches = { loop_pin = 26 }");
        tower.Devices.MakeSafe();
        List<bool> onLoop = [];

        tower.Calibrate(crew: new WatchingCrew(tower.Bench.Crew, () => onLoop.Add(tower.Bench.Hardware.Pins.Level(26))));

        Assert.Equal([true, true, true, true], onLoop);
        Assert.True(tower.Bench.Hardware.Pins.Level(26));
    }

    [Theory]
    [InlineData(6, 0, 0)]
    [InlineData(6, 8, 0)]
    [InlineData(6, -7, 0)]
    [InlineData(18, 8, 0)]
    [InlineData(18, -7, 0)]
    [InlineData(6, 0, 15)]
    public void A_survey_finds_the_slope_and_the_targets_true_range(double widthDeg, double slopeDeg, double lowestDeg)
    {
        string toml = Settings
            .Replace("beamwidth_deg = 6", $"beamwidth_deg = {widthDeg}")
            .Replace("min_deg = 0,", $"min_deg = {lowestDeg},");
        var tower = new Tower(toml, truth: toml.Replace("height_m = 5", $"height_m = 5, slope_deg = {slopeDeg}"));
        tower.Bench.Site.TargetFaults = new TargetFaults { RangeRatio = 1.05 };

        CalibrationOutcome outcome = tower.Calibrate(surveys: true);

        output.WriteLine($"{outcome.Survey} {outcome.Processor.Calibration.Target} {string.Join(' ', outcome.Warnings)}");
        Assert.Equal(slopeDeg, outcome.Survey.SlopeDeg, Math.Min(2, outcome.Survey.SlopeErrorDeg));
        Assert.Equal(5 / 1.05, outcome.Processor.Calibration.Target.RangeM, Math.Min(0.07, outcome.Survey.RangeErrorM));
        Assert.Contains(outcome.Warnings, warning => warning.Contains("range has been corrected"));
        Assert.Equal(slopeDeg != 0, outcome.Warnings.Any(warning => warning.Contains("slope_deg")));
    }

    [Fact]
    public void A_height_that_is_far_out_is_measured_and_does_not_move_the_target()
    {
        var tower = new Tower(Settings, truth: Settings.Replace("height_m = 5", "height_m = 5.8"));

        CalibrationOutcome outcome = tower.Calibrate(surveys: true);

        Assert.Equal(5.8, outcome.Survey.HeightM, 0.1);
        Assert.Equal(5, outcome.Processor.Calibration.Target.RangeM);
        Assert.Contains("Measure both again", Assert.Single(outcome.Weaknesses));
    }

    [Fact]
    public void A_survey_of_snow_is_refused()
    {
        var tower = new Tower(Settings);

        CalibrationOutcome outcome = tower.Time.Run(() =>
            CalibrationProcedure.RunCheckedAsync(tower.Settings, tower.Devices, 0, tower.Bench.Crew, isGroundBare: true, default)
        );

        Assert.Contains("as of snow", Assert.Single(outcome.Warnings));
        Assert.Equal(5, outcome.Processor.Calibration.Target.RangeM);
    }

    [Theory]
    [InlineData(true, "input has ended")]
    [InlineData(false, "moved by less")]
    public void A_second_place_that_is_not_taken_leaves_the_first_with_an_unknown_error(bool leaves, string warning)
    {
        var tower = new Tower(Settings);

        CalibrationOutcome outcome = tower.Calibrate(crew: new IdleCrew(tower.Bench.Crew, leaves));

        Assert.Contains(warning, Assert.Single(outcome.Warnings));
        Assert.Empty(outcome.Weaknesses);
        Assert.Null(outcome.Processor.Calibration.ErrorDb(outcome.Processor.Settings.Antenna));
    }

    [Fact]
    public void The_released_procedure_still_asks_twice_and_now_aims()
    {
        var tower = new Tower(Settings);
        tower.Bench.Site.TargetFaults = new TargetFaults { OffDeg = 2 };
        List<bool> asked = [];
        Task SetTarget(bool isInPlace)
        {
            asked.Add(isInPlace);
            return tower.Bench.SetTargetAsync(isInPlace);
        }

        RadarProcessor processor = tower.Time.Run(() =>
            CalibrationProcedure.RunAsync(tower.Settings, tower.Devices, 0, SetTarget, default)
        );

        Assert.Equal([true, false], asked);
        Assert.InRange(processor.Calibration.Findings.AimLossDb.Value, 0, 0.1);
    }

    [Fact]
    public void A_mount_with_no_room_to_search_calibrates_where_it_was_told_to()
    {
        var tower = new Tower(Settings.Replace("incidence_deg = 60, azimuth_deg = 0", "incidence_deg = 125, azimuth_deg = 60"));

        CalibrationOutcome outcome = tower.Calibrate();

        Assert.Contains("no room", Assert.Single(outcome.Warnings));
        Assert.Equal(new Pointing(125, 60), tower.Bench.Site.TruePointing());
    }

    [Fact]
    public void Findings_go_through_the_store_and_the_archive_and_leave_the_hash_alone()
    {
        var tower = new Tower(Settings);
        tower.Bench.Site.TargetFaults = new TargetFaults { RangeRatio = 1.05 };
        RadarProcessor taken = tower.Calibrate(surveys: true).Processor;
        tower.Scan(1);

        Calibration archived = new ArchiveReader("/tower/data/archive", tower.Disk, Assert.Fail).Read().Single().Calibration;

        Assert.Equal((taken.Calibration.Findings, taken.Calibration.Target), (archived.Findings, archived.Target));
        Assert.Equal(taken.Calibration.ErrorDb(taken.Settings.Antenna).Value, tower.Results[0].CalibrationErrorDb);
        Assert.Equal(
            taken.CalibrationHash,
            new RadarProcessor(taken.Settings, archived with { Findings = null }).CalibrationHash
        );
        TargetSettings entered = tower.Settings.Radars[0].Target;
        Assert.Equal(archived.Target with { SizeM = 0.3 }, archived.Target.CorrectedTo(entered with { SizeM = 0.3 }));
        Assert.NotNull(archived.Target.FindMismatch(entered with { RangeM = 5.1 }));
        Assert.All(
            tower.Time.Run(() => Doctor.ExamineAsync(tower.Settings, tower.Host, tower.Devices, default).ToListAsync().AsTask()),
            part => Assert.True(part.IsWell, part.Finding)
        );
    }

    [Theory]
    [InlineData(-18, false, 0.3, false)]
    [InlineData(-58, false, 1.5, true)]
    [InlineData(-58, true, 0, false)]
    public void With_no_other_reference_the_feed_through_shows_drift(double airC, bool corrects, double leftDb, bool isFlagged)
    {
        ResultRecord Scan(double temperatureC, out double? driftDb)
        {
            var tower = new Tower(Settings.Replace(Checks, "") + (corrects ? "\ndrift = { feed_through = true }" : ""));
            tower.Calibrate();
            tower.Bench.Site.Weather = _ => new Snow { AirTemperatureC = temperatureC };
            tower.Scan(1);
            driftDb = tower.Records.OfType<HealthRecord>().Last().CalibrationDriftDb;
            return tower.Results.Single();
        }

        (ResultRecord usual, ResultRecord cold) = (Scan(-8, out _), Scan(airC, out double? coldDb));

        // The bench's gain rises by 0.03 dB for each kelvin of cold.
        Assert.Equal(0.03 * (-8 - airC), coldDb.Value, 0.05);
        Assert.Equal(leftDb, cold.Sigma0VvDb.Value - usual.Sigma0VvDb.Value, 0.05);
        Assert.Equal(isFlagged, cold.Flags.Contains(Flag.DriftUncorrected));
    }

    private static (double ErrorDb, CalibrationOutcome Outcome, ResultRecord Result) Measure(string toml, TargetFaults faults)
    {
        var tower = new Tower(toml);
        tower.Bench.Site.Weather = _ => new Snow { DepthM = 0 };
        tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(new Pointing(100, 0), default));
        RadarSettings floating = tower.Settings.Radars[0] with { TargetPointing = null };
        RadarProcessor faultless = tower.Time.Run(() =>
            CalibrationProcedure.RunAsync(
                tower.Settings with
                {
                    Radars = [floating],
                },
                tower.Devices,
                0,
                tower.Bench.SetTargetAsync,
                default
            )
        );
        tower.Bench.Site.TargetFaults = faults;
        CalibrationOutcome outcome = tower.Calibrate();
        tower.Scan(1);
        Look look = new ArchiveReader("/tower/data/archive", tower.Disk, Assert.Fail).Read().Single().Look;
        ResultRecord result = tower.Results.Single();
        return (result.Sigma0FarVvDb.Value - faultless.Process(look).Results[0].Sigma0FarVvDb.Value, outcome, result);
    }

    private sealed class WatchingCrew(ICalibrationCrew crew, Action entering) : ICalibrationCrew
    {
        public Task PlaceAsync(TargetPlace place)
        {
            entering();
            return crew.PlaceAsync(place);
        }

        public Task RemoveAsync()
        {
            entering();
            return crew.RemoveAsync();
        }

        public void Announce(string text) { }
    }

    /// <summary>Walks off after the first place, or puts the target back where it was.</summary>
    private sealed class IdleCrew(ICalibrationCrew crew, bool leaves) : ICalibrationCrew
    {
        private TargetPlace _first;

        public Task PlaceAsync(TargetPlace place) =>
            _first is not null && leaves ? throw new InputException("its input has ended.") : crew.PlaceAsync(_first ??= place);

        public Task RemoveAsync() => crew.RemoveAsync();

        public void Announce(string text) { }
    }
}

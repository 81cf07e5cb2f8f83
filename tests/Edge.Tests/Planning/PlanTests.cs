using System.Text.RegularExpressions;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Planning;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Planning;

public class PlanTests(ITestOutputHelper output)
{
    private static readonly string Mast = Tower.Profile("litevna-tower").Replace("steps_per_deg = 66.667", "steps_per_deg = 10"),
        Truck = Tower.Profile("truck");

    public static TheoryData<AnalyserDriver> Drivers => [.. Enum.GetValues<AnalyserDriver>()];

    private static string Unamplified => Regex.Replace(Mast, @"\w+_gain_db = \d+|, averages = \d+", "");

    [Theory]
    [InlineData("litevna-tower")]
    [InlineData("truck")]
    public void Each_build_passes_with_nothing_to_advise(string profile)
    {
        NodePlan plan = PlanOf(Tower.Profile(profile));

        Assert.Empty(plan.Findings);
        Assert.All(
            plan.Radars,
            radar =>
                Assert.InRange(
                    plan.Looks.Single(look => look.Radar == radar.Radar && look.IncidenceDeg == 50).SnrDb[Polarisation.Vh],
                    10,
                    60
                )
        );
        Assert.All(plan.Radars, radar => Assert.InRange(radar.MostInputDbm - radar.FeedThroughDbm, 6, 60));
        Assert.Equal(2 * plan.Radars.Count, plan.Targets.Count(target => target.HeightM is > 1 and <= 3));
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public void What_init_writes_has_signal_enough(AnalyserDriver driver) =>
        Assert.DoesNotContain(
            PlanOf(Tower.Template(driver)).Findings,
            finding => finding.Topic is "signal" or "overdrive" or "target echo" or "loop"
        );

    [Theory]
    [InlineData("tower")]
    [InlineData("truck")]
    [InlineData("no sky, on a slope")]
    [InlineData("pattern")]
    [InlineData("plane wave")]
    [InlineData("two bands")]
    public void The_plan_agrees_with_the_bench(string build)
    {
        string template = Tower
            .Template()
            .Replace("[20, 30, 40, 50]", "[30, 50]")
            .Replace("[-35, 35]", "[-45, 45]")
            .Replace("spots = 8", "spots = 4");
        var tower = new Tower(
            build switch
            {
                "tower" => Mast,
                "truck" => Truck,
                "no sky, on a slope" => Regex
                    .Replace(Mast, @"\[scan.sky\]\n.*\n.*", "")
                    .Replace("[site]", "[site]\nslope_deg = 6"),
                "pattern" => template.Replace(
                    "beamwidth_deg = 10",
                    "model = 'pattern'\npattern = [[0, 0, 0], [0, 5, -3], [0, 10, -12], [0, 15, -30], [0, 90, -60]]"
                ),
                "plane wave" => template
                    .Replace("beamwidth_deg = 10", "model = 'plane-wave'\nhorizontal_diameter_m = 1.2\nvertical_diameter_m = 1")
                    .Replace("transmit_gain_db = 0", "source_dbm = -10"),
                _ => template
                    .Replace(
                        "start_ghz = 13.2",
                        "band = [{ name = 'a', start_ghz = 8, stop_ghz = 9 }, { name = 'b', start_ghz = 13, stop_ghz = 14 }]\nstart_ghz = 8"
                    )
                    .Replace("points = 201", "points = 801"),
            }
        );
        var bare = new Snow { DepthM = 0 };
        tower.Bench.Site.Weather = _ => bare;
        var plan = NodePlan.For(tower.Settings, new PlanGoal());

        foreach ((int index, var radar) in tower.Settings.Radars.Index())
        {
            var quality = tower.Calibrate(index).Processor.Quality;
            double foundDb = Enumerable.Range(0, Math.Max(1, radar.Processing.Bands.Count)).Min(quality.SnrDb);
            Agree($"{radar.Name} target", plan.Targets.First(target => target.Radar == radar.Name).SnrDb, foundDb);
        }

        tower.ScanOtherFields(
            build switch
            {
                "truck" => 2,
                "tower" or "no sky, on a slope" => 8,
                _ => 16,
            }
        );
        ResultRecord[] ResultsOf(LookForecast look) =>
            [
                .. tower.Results.Where(result =>
                    (result.Radar, result.Band, result.IncidenceDeg) == (look.Radar, look.Band, look.IncidenceDeg)
                ),
            ];
        foreach (LookForecast look in plan.Looks.Where(look => look.IncidenceDeg > 0))
        {
            ResultRecord[] results = ResultsOf(look);
            double TrueDb(Polarisation channel) =>
                bare.Sigma0DbAt(
                    channel,
                    look.IncidenceDeg - tower.Settings.Radars[0].Processing.SlopeDeg,
                    results[0].FreqGhz * 1e9
                );
            double MeanDb(Func<ResultRecord, double?> levelDb) =>
                10 * Math.Log10(results.Average(result => double.Exp10(levelDb(result).Value / 10)));
            string name = $"{look.Band} {look.IncidenceDeg}°";
            Agree($"{name} vh", look.SnrDb[Polarisation.Vh] + 25 + TrueDb(Polarisation.Vh), MeanDb(result => result.SnrVhDb));
            Agree($"{name} vv", look.SnrDb[Polarisation.Vv] + 15 + TrueDb(Polarisation.Vv), MeanDb(result => result.SnrVvDb));
        }

        // On the bench no two spots overlap, just as when a truck drives on between them.
        NodePlan apart = NodePlan.For(
            tower.Settings with
            {
                Scan = tower.Settings.Scan with { SpotPause = TimeSpan.FromSeconds(1) },
            },
            new PlanGoal()
        );
        foreach (LookForecast look in apart.Looks.Where(look => look.IncidenceDeg > 0))
        {
            ResultRecord[] results = ResultsOf(look);
            Agree(
                $"{look.Band} {look.IncidenceDeg}° interval",
                look.HighDb - look.LowDb.Value,
                results.Average(result => result.Sigma0FarVhHighDb - result.Sigma0FarVhLowDb).Value
            );
            Agree(
                $"{look.Band} {look.IncidenceDeg}° looks",
                10 * Math.Log10(look.Looks),
                10 * Math.Log10(results.Average(result => result.Looks.Value))
            );
        }
    }

    [Fact]
    public void The_plan_knows_a_scans_time_and_bytes()
    {
        var tower = new Tower(Mast.Replace("every = \"6 h\"", ""));
        ScanForecast plan = NodePlan.For(tower.Settings, new PlanGoal()).Scan;
        tower.Scan(1);
        (TimeSpan then, long bytesThen) = (tower.Time.Elapsed, tower.Disk.List("/tower/data/archive").Sum(file => file.Bytes));

        tower.Scan(1);

        long bytes = tower.Disk.List("/tower/data/archive").Sum(file => file.Bytes) - bytesThen;
        double recordBytes =
            tower
                .Records.Where(record => record is ResultRecord or ProfileRecord)
                .Sum(record =>
                    System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(record, record.GetType(), MessageJson.Default).Length
                ) / 2.0;
        output.WriteLine($"{plan}: {(tower.Time.Elapsed - then).TotalSeconds} s, {bytes} and {recordBytes} bytes");
        Assert.InRange((double)plan.ArchiveBytes / bytes, 0.8, 1.2);
        Assert.InRange(plan.RecordBytes / recordBytes, 0.7, 1.3);

        // The plan allows a LiteVNA 2 ms for a point, and its emulator takes 0.4.
        double slowerS = 32 * 3 * 4 * 201 * 0.0016;
        Assert.InRange(plan.DurationS / ((tower.Time.Elapsed - then).TotalSeconds + slowerS), 0.9, 1.1);
    }

    [Fact]
    public void Its_geometry_matches_figures_worked_by_hand()
    {
        NodePlan plan = PlanOf(Mast);
        LookForecast look = plan.Looks.Single(each => each.IncidenceDeg == 40);

        // 4 m × (tan 49° − tan 31°), 2 × 5.222 m × tan 9°, c over twice 800 MHz, and Leinss's 28 mm.
        Assert.Equal(
            (2.20, 1.65, 0.187, 28),
            (
                Math.Round(look.LengthM, 2),
                Math.Round(look.WidthM, 2),
                Math.Round(look.ResolutionM, 3),
                Math.Round(look.WaterPerCycleMm)
            )
        );
        Assert.Equal(37.47, plan.Radars[0].UnambiguousRangeM, 0.01);
        Assert.Equal(4 - 3.2 * 0.4226, plan.Targets[0].HeightM.Value, 0.001);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(18.0 / 2, 2 / 1.5)]
    [InlineData(70, 2)]
    public void Two_spots_count_as_far_as_their_footprints_differ(double apartDeg, double spots)
    {
        // Half a beamwidth apart, the powers of two Gaussian beams' speckle correlate by 0.5. At 30° that takes twice the azimuth.
        double Looks(string azimuths, int count) =>
            PlanOf(Mast.Replace("[-75, 75]", azimuths).Replace("spots = 10", $"spots = {count}")).Looks[0].Looks;

        Assert.Equal(spots, Looks($"[{-apartDeg}, {apartDeg}]", 2) / Looks("0", 1), 0.03);
    }

    [Fact]
    public void A_tower_with_no_amplifier_falls_short_in_the_plan_and_on_the_bench()
    {
        var tower = new Tower(Unamplified.Replace("second_range_m = 4.0", ""));

        CalibrationOutcome outcome = tower.Calibrate();
        tower.Scan(1);

        Assert.Superset(new HashSet<string> { "signal", "target echo" }, Shortfalls(Unamplified));
        Assert.Contains(outcome.Weaknesses, weakness => weakness.Contains("above the noise"));
        Assert.All(tower.Results, result => Assert.Null(result.Sigma0VhDb));
    }

    [Fact]
    public void The_averages_that_it_asks_for_are_enough()
    {
        string weak = Mast.Replace("transmit_gain_db = 15", "transmit_gain_db = 3");
        int asked = int.Parse(
            Regex
                .Match(PlanOf(weak).Findings.Single(finding => finding.Topic == "signal").Text, @"averages = (\d+)")
                .Groups[1]
                .Value,
            System.Globalization.CultureInfo.InvariantCulture
        );

        Assert.DoesNotContain("signal", Shortfalls(weak.Replace("averages = 3", $"averages = {asked}")));
        Assert.Contains("signal", Shortfalls(weak.Replace("averages = 3", $"averages = {asked - 1}")));
    }

    [Theory]
    [InlineData("isolation_db = 40", "isolation_db = 20", "overdrive")]
    [InlineData("isolation_db = 40", "loop_loss_db = 10", "overdrive")]
    [InlineData("isolation_db = 40", "loop_loss_db = 70", "loop")]
    [InlineData("points = 201", "points = 51", "wrap-around")]
    [InlineData("azimuth_deg = [-75, 75]", "azimuth_deg = [-2, 2]", "looks")]
    [InlineData("incidence_deg = 65", "incidence_deg = 85", "target height")]
    [InlineData("second_range_m = 4.0", "second_range_m = 10", "target height")]
    [InlineData("second_range_m = 4.0", "second_range_m = 8", "bounce")]
    [InlineData("range_m = 3.2", "range_m = 1.2", "far field")]
    [InlineData("interval = \"1 h\"", "interval = \"2 min\"", "time")]
    [InlineData("interval = \"1 h\"", "cron = \"0,2 * * * *\"", "time")]
    public void It_names_what_falls_short(string right, string wrong, string topic) =>
        Assert.Contains(topic, Shortfalls(Mast.Replace(right, wrong)));

    [Fact]
    public void It_refuses_a_sphere_on_a_tall_pole_inside_the_far_field()
    {
        NodePlan plan = PlanOf(
            Truck
                .Replace("beamwidth_deg = 6", "beamwidth_deg = 2.5")
                .Replace("range_m = 8.9, incidence_deg = 20", "range_m = 12, incidence_deg = 75")
        );

        Assert.Equal(30.5, plan.Radars[1].FarFieldM.Value, 1.0);
        Assert.Contains(plan.Findings, finding => finding is { Part: "Ku", Topic: "far field" });
        Assert.Contains(plan.Findings, finding => finding.Text.Contains("8.2 m up"));
    }

    private static NodePlan PlanOf(string toml) => NodePlan.For(new Tower(toml).Settings, new PlanGoal());

    private static HashSet<string> Shortfalls(string toml) =>
        [.. PlanOf(toml).Findings.Where(finding => finding.FallsShort).Select(finding => finding.Topic)];

    private void Agree(string what, double plannedDb, double foundDb)
    {
        output.WriteLine($"{what}: planned {plannedDb:0.0} dB, and {foundDb - plannedDb:+0.00;-0.00} on the bench");
        Assert.Equal(plannedDb, foundDb, 1.5);
    }
}

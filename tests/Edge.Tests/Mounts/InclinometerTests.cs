using System.Text;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Simulation.Sensors;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Mounts;

public class InclinometerTests(ITestOutputHelper output)
{
    private const string File = "/tower/data/calibrations/inclinometer.json";

    [Theory]
    [InlineData(MountDriver.Stepper, 0.15)]
    [InlineData(MountDriver.Ptu, 0.15)]
    [InlineData(MountDriver.Gs232, 0.15)]
    [InlineData(MountDriver.Actuator, 0.3)]
    public void Any_ordinary_chip_reads_the_true_angle_once_it_is_fitted(MountDriver driver, double withinDeg)
    {
        var random = new Random(1);
        double Draw(double most) => most * (2 * random.NextDouble() - 1);
        List<(double BeforeDeg, double AfterDeg, double ClaimedDeg)> chips = [];
        for (int chip = 0; chip < 8; chip++)
        {
            Tower tower = With(driver, chip % 2 == 0 ? "" : "sign = -1\noffset_deg = 90");
            (Chip(tower).OffsetG, Chip(tower).Gain) = ((Draw(0.06), Draw(0.06)), (1 + Draw(0.03), 1 + Draw(0.03)));

            InclinometerOutcome outcome = Fit(tower);

            Assert.NotNull(outcome.File);
            Assert.InRange(tower.Settings.Mount.Tilt.FromDevice(tower.Bench.Tilt.Travel.LeastDeg), -1e-6, 125);
            Assert.InRange(tower.Settings.Mount.Tilt.FromDevice(tower.Bench.Tilt.Travel.MostDeg), 0, 125 + 1e-6);
            Chip(tower).NoiseG = 0;
            double worstDeg = Enumerable.Range(0, 5).Max(look => Math.Abs(ErrorDeg(tower, 10 + 25 * look)));
            chips.Add((outcome.Fit.LargestCorrectionDeg, worstDeg, outcome.Fit.UncertaintyDeg));
        }

        output.WriteLine(
            $"{driver}: {chips.Max(each => each.BeforeDeg):0.00}° before, {chips.Max(each => each.AfterDeg):0.00}° after, "
                + $"{chips.Max(each => each.ClaimedDeg):0.00}° claimed"
        );
        Assert.All(chips, each => Assert.InRange(each.AfterDeg, 0, Math.Min(withinDeg, 2 * each.ClaimedDeg + 0.05)));
    }

    [Fact]
    public void A_leaning_mast_is_reported_and_not_fitted_away_even_with_crooked_axes()
    {
        // Not the fit's own model: X is 0.3° out of square with Z, and Z is not quite linear.
        List<(double, Gravity)> pass = [];
        for (double mountDeg = 0; mountDeg <= 135; mountDeg += 11.25)
        {
            double z = double.CosPi((mountDeg + 2) / 180);
            pass.Add((mountDeg, new Gravity(0.04 + double.SinPi((mountDeg + 2.3) / 180), -0.04 + 0.98 * z + 0.002 * z * z)));
        }

        var fit = InclinometerFit.From(pass, new InclinometerSettings(default), 0.1);

        Assert.Equal(2, fit.AboveMountDeg.Value, 0.6);
        Assert.InRange(fit.MisfitDeg, 0, 0.5);
    }

    [Fact]
    public void A_constant_difference_from_the_mount_comes_with_its_remedy()
    {
        Tower tower = With(MountDriver.Stepper);
        Func<Pointing> shaft = tower.Bench.Site.TruePointing;
        tower.Bench.Site.TruePointing = () => shaft() with { IncidenceDeg = shaft().IncidenceDeg + 2 };

        Assert.Matches(@"add -(1\.9|2\.0|2\.1) to offset_deg", Assert.Single(Fit(tower).Warnings));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1.1)]
    public void A_chip_that_does_not_turn_with_the_mount_leaves_the_earlier_fit_in_place(double ratio)
    {
        Tower tower = With(MountDriver.Stepper);
        AxisErrors good = Fit(tower).Fit.Errors;
        Func<Pointing> shaft = tower.Bench.Site.TruePointing;
        tower.Bench.Site.TruePointing = () => shaft() with { IncidenceDeg = ratio * shaft().IncidenceDeg };

        InclinometerOutcome outcome = Fit(tower);

        Assert.Null(outcome.File);
        Assert.Contains("steps_per_deg", Assert.Single(outcome.Warnings));
        Assert.Null(tower.Inclinometer.Load());
        Assert.Equal(good, ((Mount)tower.Devices.Mount).InclinometerErrors);
    }

    [Fact]
    public void An_actuator_with_a_short_range_says_how_little_it_can_know()
    {
        var tower = new Tower(
            Tower
                .Template(mount: MountDriver.Actuator)
                .Replace("min_deg = 0", "min_deg = 15")
                .Replace("max_deg = 125", "max_deg = 55")
                .Replace("[scan.sky]", "[unread]")
        );
        Assert.Contains("good only to", Assert.Single(Fit(tower).Warnings));
    }

    [Theory]
    [InlineData(MountDriver.Stepper)]
    [InlineData(MountDriver.Rotctld)]
    public void The_pass_leaves_the_antenna_about_where_it_was(MountDriver driver)
    {
        Tower tower = With(driver);
        double beforeDeg = tower.Bench.Site.TruePointing().IncidenceDeg;

        Fit(tower);

        Assert.Equal(beforeDeg, tower.Bench.Site.TruePointing().IncidenceDeg, 5.0);
    }

    [Fact]
    public void The_fit_outlasts_a_restart()
    {
        Tower tower = With(MountDriver.Stepper);
        tower.Time.Run(tower.CalibrateAsync);
        tower.Devices = new NodeDevices(tower.Settings, tower.Bench.Hardware, tower.Time);

        tower.Time.Run(() => tower.NewNode().RunScansAsync(1, default));

        Assert.Equal(4, tower.Results.Count(result => !result.Flags.Contains(Flag.AngleMismatch)));
        Assert.Empty(tower.Events("inclinometer_unfitted"));
    }

    [Theory]
    [InlineData("""{"version":1,"errors":{"offset_x_g":0.04,"offset_z_g":-0.03,"gain_x":1.02,"gain_z":0.985}}""", null)]
    [InlineData(
        "\uFEFF{\"errors\":{\"gain_z\":0.985,\"gain_x\":1.02,\"offset_x_g\":4e-2,\"offset_z_g\":-0.03},\r\n\"version\":1}\r\n",
        null
    )]
    [InlineData(null, "has not been fitted")]
    [InlineData("", "cannot be read")]
    [InlineData("null", "cannot be read")]
    [InlineData("""{"version":1,"errors":{"offset_x_g":0.04}}""", "cannot be read")]
    [InlineData("""{"version":1,"errors":{"offset_x_g":0,"offset_z_g":0,"gain_x":0,"gain_z":1}}""", "cannot be read")]
    [InlineData("""{"version":2}""", "newer snowradar")]
    public void A_stored_fit_is_used_or_its_lack_is_an_event(string? stored, string? expected)
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Stepper).Replace("interval = \"1 h\"", ""));
        if (stored is not null)
            tower.Disk.Replace(File, Encoding.UTF8.GetBytes(stored));

        tower.Time.Run(() => tower.RunAsync(_ => tower.Wait(TimeSpan.FromSeconds(1))));

        if (expected is null)
            Assert.Equal(0, ErrorDeg(tower, 30), 0.2);
        else
            Assert.Contains(expected, Assert.Single(tower.Events("inclinometer_unfitted")).Message);
    }

    private static Tower With(MountDriver driver, string mounting = "")
    {
        string toml = Tower.Template(mount: driver);
        return new Tower(
            toml.Contains("[mount.inclinometer]")
                ? toml.Replace("address = 0x18\noffset_deg = 0", mounting)
                : toml.Replace("[[radar]]", $"[mount.inclinometer]\n{mounting}\n[[radar]]")
        );
    }

    private static Lis3DhChip Chip(Tower tower) => (Lis3DhChip)tower.Bench.Hardware.Chips.Values.Single();

    private static InclinometerOutcome Fit(Tower tower) => tower.Time.Run(() => tower.Inclinometer.RunAsync(null, default));

    private static double ErrorDeg(Tower tower, double incidenceDeg) =>
        tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(new Pointing(incidenceDeg), default)).MeasuredIncidenceDeg.Value
        - tower.Bench.Site.TruePointing().IncidenceDeg;
}

using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Simulation.Mounts;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Edge.Tests.Mounts;

public class MountQuirkTests
{
    [Theory]
    [InlineData(Gs232Style.A)]
    [InlineData(Gs232Style.B)]
    [InlineData(Gs232Style.Clone)]
    public void Each_spelling_of_GS232_is_understood_with_an_offset_and_a_sign(Gs232Style style)
    {
        var tower = new Tower(
            Tower.Template(mount: MountDriver.Gs232).Replace("offset_deg = 0\nsign = 1", "offset_deg = 150\nsign = -1")
        );
        ((Gs232Emulator)tower.Bench.Hardware.Wired[tower.Settings.Mount.Link]).Style = style;
        Move(tower, new Pointing(20, 30));
        Assert.Equal((130, 210), (tower.Bench.Tilt.AngleDeg, tower.Bench.Azimuth.AngleDeg));
    }

    [Fact]
    public void An_axis_that_always_reads_zero_is_a_stall()
    {
        var tower = new Tower(Tower.Template());
        ((RotctldEmulator)tower.Bench.Hardware.Wired[tower.Settings.Mount.Link]).ReportsNoElevation = true;
        Assert.Equal(DeviceFault.Stalled, Assert.Throws<DeviceException>(() => Move(tower, new Pointing(30))).Fault);
    }

    [Fact]
    public void A_pan_tilt_unit_is_homed_once()
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Ptu));
        Move(tower, new Pointing(30));
        Move(tower, new Pointing(50));
        Assert.Equal(1, ((PtuEmulator)tower.Bench.Hardware.Wired[tower.Settings.Mount.Link]).Resets);
    }

    [Fact]
    public void Lost_steps_are_mended_by_the_inclinometer_or_reported_by_the_home_switch()
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Stepper));
        tower.Time.Run(tower.FitInclinometerAsync);
        Move(tower, new Pointing(30, 0));
        tower.Bench.Tilt.Nudge(-6);
        tower.Bench.Azimuth.Nudge(-6);

        Assert.Equal(40, Move(tower, new Pointing(40, 10)).MeasuredIncidenceDeg.Value, 0.2);
        Assert.False(tower.Time.Run(() => tower.Devices.Mount.ConfirmAsync(default)));
    }

    [Fact]
    public void A_limit_switch_stops_a_stepper_that_is_further_on_than_it_counts()
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Stepper));
        tower.Time.Run(tower.FitInclinometerAsync);
        Move(tower, new Pointing(30));
        tower.Bench.Tilt.Nudge(40);

        Assert.Equal(DeviceFault.AtLimit, Assert.Throws<DeviceException>(() => Move(tower, new Pointing(120))).Fault);
        Assert.InRange(tower.Bench.Tilt.Travel.MostDeg, 126, 126.2);
    }

    [Fact]
    public void An_actuator_stops_when_its_inclinometer_falls_silent()
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Actuator));
        using ITimer fault = tower.Time.CreateTimer(
            _ => tower.Bench.Hardware.Chips.Values.Single().IsUnplugged = true,
            null,
            TimeSpan.FromSeconds(2),
            Timeout.InfiniteTimeSpan
        );

        Assert.Throws<DeviceException>(() => Move(tower, new Pointing(120)));
        Assert.False(tower.Bench.Tilt.IsDriven);
    }

    [Fact]
    public void A_mount_that_has_slipped_gives_flagged_results_with_the_measured_angle()
    {
        var tower = new Tower(Tower.Template().Replace("[[radar]]", "[mount.inclinometer]\n[[radar]]"));
        Func<Pointing> shaft = tower.Bench.Site.TruePointing;
        tower.Bench.Site.TruePointing = () => shaft() with { IncidenceDeg = shaft().IncidenceDeg + 4 };
        tower.Scan(1);

        Assert.Equal(
            4,
            tower.Results.Count(result =>
                result.Flags.Contains("angle_mismatch")
                && Math.Abs(result.MeasuredIncidenceDeg.Value - result.IncidenceDeg - 4) < 0.1
            )
        );
        Assert.Single(tower.Events("sky_failed"));
        Assert.Equal(0.6, tower.Results.Average(result => result.SnowDepthM.Value), 0.08);
    }

    [Fact]
    public async Task The_driver_moves_the_real_rotctld_and_is_told_its_range()
    {
        int port = Child.FreePort();
        using var daemon = new Child(ExternalProgram.Require("rotctld"), "-m", "1", "-T", "127.0.0.1", "-t", $"{port}");
        await Child.ListeningAsync(port);
        using var hardware = new SystemHardware(new GpioSettings().Open);
        var settings = new MountSettings(MountDriver.Rotctld, new AxisSettings(0, 120, OffsetDeg: 20), new AxisSettings(-90, 90))
        {
            Link = new TcpLink("127.0.0.1", port),
            Settle = default,
        };
        await using var mount = new Mount(settings, hardware, TimeProvider.System);

        await mount.MoveToAsync(new Pointing(25, -4), TestContext.Current.CancellationToken);

        Assert.Equal(
            "-4.00\n5.00",
            await Child.RunAsync(ExternalProgram.Require("rotctl"), "-m", "2", "-r", $"127.0.0.1:{port}", "p")
        );
        Assert.Contains(
            "outside Hamlib's range",
            (
                await Assert.ThrowsAsync<DeviceException>(() =>
                    mount.MoveToAsync(new Pointing(5), TestContext.Current.CancellationToken)
                )
            ).Message
        );
    }

    [Theory]
    [InlineData("2")]
    [InlineData("601")]
    [InlineData("603")]
    public async Task Hamlib_moves_and_reads_the_emulators(string model)
    {
        string rotctl = ExternalProgram.Require("rotctl");
        Shaft elevation = new(TimeProvider.System, 0, 1000),
            azimuth = new(TimeProvider.System, 0, 1000);
        await using EmulatorHost host =
            model == "2"
                ? EmulatorHost.OnTcp(new RotctldEmulator(elevation, azimuth, TimeProvider.System))
                : EmulatorHost.OnPseudoTerminal(
                    new Gs232Emulator(elevation, azimuth, TimeProvider.System)
                    {
                        Style = model == "601" ? Gs232Style.A : Gs232Style.B,
                    }
                );
        string[] link = ["-m", model, "-r", host.Address, "--set-conf=timeout=20000"];

        await Child.RunAsync(rotctl, [.. link, "P", "123", "45"]);
        await Eventually.TrueAsync(() => (azimuth.AngleDeg, elevation.AngleDeg) == (123, 45));

        Assert.Equal("123.00\n45.00", await Child.RunAsync(rotctl, [.. link, "p"]));
    }

    private static Arrival Move(Tower tower, Pointing pointing) =>
        tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(pointing, default));
}

using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;

namespace SnowRadar.Edge.Tests.Devices;

public class SystemHardwareTests
{
    [Theory]
    [InlineData("absent", "there is no such port")]
    [InlineData("link", "there is no such port")]
    [InlineData("folder", "it is not a serial port")]
    public void A_port_that_is_not_there_is_not_called_in_use(string name, string expected)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Ports are not files.");
        using var folder = new TempFolder();
        File.CreateSymbolicLink(folder["link"], folder["unplugged"]);
        Directory.CreateDirectory(folder["folder"]);
        using var hardware = new SystemHardware(new GpioSettings().Open);

        Assert.StartsWith(expected, Assert.Throws<IOException>(() => hardware.OpenSerial(folder[name], 9600)).Message);
        Assert.DoesNotContain("free", new SerialLink("/dev/port", 9600).Advice);
    }

    [Fact]
    public void Switches_work_through_sysfs_which_has_no_pull_resistors()
    {
        var tower = new Tower(Tower.Template(mount: MountDriver.Stepper));
        tower.Bench.Hardware.Pins.HasPullResistors = false;
        tower.Time.Run(() => tower.Devices.Mount.MoveToAsync(new Pointing(30, 10), default));
        Assert.Equal(30, tower.Bench.Site.TruePointing().IncidenceDeg, 0.1);
    }

    [Fact]
    public void The_unit_lets_sysfs_pins_be_written_and_keeps_its_sandbox()
    {
        string[] unit = File.ReadAllLines(Repository.PathOf("hardware/systemd/snowradar-node.service"));
        Assert.Contains("ProtectKernelTunables=yes", unit);
        Assert.Contains("ReadWritePaths=-/sys/class/gpio -/sys/devices/platform", unit);
    }

    [Fact]
    public void The_tower_s_GPS_is_on_the_port_that_a_Pi_5_has_on_its_header()
    {
        var tower = new Tower(File.ReadAllText(Repository.PathOf("hardware/profiles/litevna-tower.toml")));
        Assert.Contains(tower.Settings.Sensors, sensor => sensor.Link is SerialLink { Path: "/dev/ttyAMA0" });
        Assert.Contains("/dev/ttyAMA0", File.ReadAllText(Repository.PathOf("docs/raspberry-pi.md")));
    }
}

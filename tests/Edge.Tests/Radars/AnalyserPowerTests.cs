using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Analysers;

namespace SnowRadar.Edge.Tests.Radars;

public class AnalyserPowerTests
{
    private const int Relay = 12,
        Loop = 26;

    [Theory]
    [InlineData(AnalyserDriver.Nanovna)]
    [InlineData(AnalyserDriver.Litevna)]
    [InlineData(AnalyserDriver.Ena)]
    [InlineData(AnalyserDriver.Pna)]
    [InlineData(AnalyserDriver.Fieldfox)]
    [InlineData(AnalyserDriver.Hp)]
    public void With_a_loop_the_analyser_s_own_band_never_reaches_the_antenna(AnalyserDriver driver)
    {
        Tower tower = Relayed(driver);
        var grid = tower.Settings.Radars[0].Grid;
        List<string> leaks = [];
        void Listen(bool? _)
        {
            if (
                tower.Analyser.IsPowered
                && !tower.Bench.Hardware.Pins.Level(Loop)
                && ((IFreeRunning)tower.Analyser).FreeSweep is var (startHz, stopHz)
                && (startHz < grid.StartHz || stopHz > grid.StopHz)
            )
                leaks.Add($"{startHz} to {stopHz} Hz at {tower.Time.Elapsed}");
        }
        tower.Bench.Hardware.Pins.Watch(Relay, Listen);
        tower.Bench.Hardware.Pins.Watch(Loop, Listen);

        tower.Live(async _ =>
        {
            await tower.Wait(TimeSpan.FromMinutes(90));

            // A dip in its supply between two scans, and then a hang.
            tower.Analyser.SetPower(false);
            tower.Analyser.SetPower(true);
            Listen(null);
            await tower.Wait(TimeSpan.FromHours(1));
            tower.Analyser.IsHung = true;
            await tower.Wait(TimeSpan.FromHours(1));
        });
        tower.Time.Run(async () => await tower.Devices.DisposeAsync());

        Assert.Empty(leaks);
        Assert.Equal(3, tower.Results.Count);
    }

    [Theory]
    [InlineData(AnalyserDriver.Litevna, 7)]
    [InlineData(AnalyserDriver.Nanovna, 50)]
    [InlineData(AnalyserDriver.Ena, 480)]
    public void A_slow_boot_is_waited_for_and_never_cut(AnalyserDriver driver, int bootS)
    {
        Tower tower = Relayed(driver);
        tower.Analyser.BootTime = TimeSpan.FromSeconds(bootS);
        List<bool?> relay = [];
        tower.Bench.Hardware.Pins.Watch(Relay, relay.Add);

        Sweep(tower);

        Assert.Equal([true], relay);
        Assert.InRange(tower.Time.Elapsed.TotalSeconds, bootS, bootS + 5);
    }

    [Fact]
    public void One_that_never_answers_is_given_up_at_boot_timeout()
    {
        Tower tower = Relayed(AnalyserDriver.Ena, "boot_timeout = \"3 min\"");
        tower.Analyser.Unplug();

        Assert.Contains("boot_timeout", Assert.Throws<DeviceException>(() => Sweep(tower)).Message);
        Assert.InRange(tower.Time.Elapsed.TotalSeconds, 180, 200);
    }

    [Fact]
    public void A_power_cycle_is_an_event_even_when_it_mends_the_fault()
    {
        Tower tower = Relayed(AnalyserDriver.Litevna);
        tower.Live(async _ =>
        {
            await tower.Wait(TimeSpan.FromMinutes(90));
            tower.Analyser.IsHung = true;
            await tower.Wait(TimeSpan.FromHours(1));
        });

        Assert.Equal(2, tower.Results.Count);
        Assert.Equal("C", Assert.Single(tower.Events("power_cycled")).Device);
    }

    [Fact]
    public void A_computer_keeps_its_power_across_scans_exits_and_starts()
    {
        Tower tower = Relayed(AnalyserDriver.Ena, "keep_powered = true\nboot_time = \"2 min\"", "switch_off = true");
        List<bool?> relay = [];
        tower.Bench.Hardware.Pins.Watch(Relay, relay.Add);
        tower.Scan(1);
        tower.Time.Run(async () => await tower.Devices.DisposeAsync());
        tower.Devices = new NodeDevices(tower.Settings, tower.Bench.Hardware, tower.Time);
        TimeSpan restartedAt = tower.Time.Elapsed;
        tower.Scan(1);

        Assert.Equal([true], relay);
        Assert.Equal(2, tower.Results.Count);
        Assert.InRange((tower.Time.Elapsed - restartedAt).TotalSeconds, 0, 100);
    }

    private static void Sweep(Tower tower) =>
        tower.Time.Run(() => tower.Devices.Radars[0].SweepAsync(SignalPath.Antenna, default));

    private static Tower Relayed(AnalyserDriver driver, string analyser = "", string scan = "")
    {
        string toml = Tower
            .Template(driver)
            .Replace("# power_pin", $"{analyser}\npower_pin")
            .Replace("[20, 30, 40, 50]", $"40\n{scan}")
            .Replace("spots = 8", "spots = 2");
        return new Tower(
            toml.Contains("loop_pin") ? toml : toml.Replace("[radar.antenna]", "[radar.switches]\nloop_pin = 26\n[radar.antenna]")
        );
    }
}

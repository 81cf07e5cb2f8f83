using System.Device.Gpio;
using System.Text.RegularExpressions;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Hosting;

public class SafetyTests
{
    private const string Battery = "\n[limits]\nsupply_low_v = 11.5\n[[sensor]]\nkind = \"ina219\"\n";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Fact]
    public void A_node_that_starts_stops_the_actuator_that_a_killed_one_left_running()
    {
        var tower = OnDemand(Tower.Template(mount: MountDriver.Actuator));
        tower.Bench.Hardware.Gpio.OpenPin(17, PinMode.Output, PinValue.High);
        Assert.True(tower.Bench.Tilt.IsDriven);

        tower.Time.Run(() => tower.RunAsync(_ => tower.Wait(Minute)));

        Assert.False(tower.Bench.Tilt.IsDriven);
        Assert.Equal(tower.Bench.Tilt.Travel.LeastDeg, tower.Bench.Tilt.Travel.MostDeg);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70)]
    public void A_node_that_holds_for_its_battery_powers_neither_motors_nor_analyser(int goodMinutes)
    {
        var tower = new Tower(
            Tower.Template(mount: MountDriver.Stepper).Replace("# power_pin", "power_pin").Replace("[20, 30, 40, 50]", "40")
                + Battery
        );
        tower.Bench.SupplyV = () => tower.Time.Elapsed < goodMinutes * Minute ? 12.8 : 11;

        tower.Time.Run(() => tower.RunAsync(_ => tower.Wait((goodMinutes + 10) * Minute)));

        Assert.Single(tower.Events("scanning_held"));
        Assert.True(tower.Bench.Hardware.Pins.Level(22) && tower.Bench.Hardware.Pins.Level(25));
        Assert.False(tower.Analyser.IsPowered);
    }

    [Fact]
    public void An_output_that_cannot_be_reached_is_an_event_and_the_others_are_still_set()
    {
        var tower = OnDemand(Tower.Template(mount: MountDriver.Stepper));
        AxisSettings tilt = tower.Settings.Mount.Tilt;
        NodeSettings miswired = tower.Settings with
        {
            Mount = tower.Settings.Mount with { Tilt = tilt with { Stepper = tilt.Stepper with { EnablePin = 600 } } },
        };
        tower.Devices = new NodeDevices(miswired, tower.Bench.Hardware, tower.Time);

        tower.Time.Run(() => tower.RunAsync(_ => tower.Wait(Minute)));

        Assert.Contains("Pin 600", Assert.Single(tower.Events("outputs_unsafe")).Message);
        Assert.True(tower.Bench.Hardware.Pins.Level(25));
    }

    [Theory]
    [InlineData(CommandAction.Park, 0)]
    [InlineData(CommandAction.Park, 15)]
    [InlineData(CommandAction.Pause, 15)]
    public void A_later_park_or_pause_wins_over_a_waiting_resume_however_full_the_queue(CommandAction stop, int others)
    {
        Tower tower = Parkable();
        tower.Live(async node =>
        {
            Task<CommandOutcome> scan = Send(tower, node, CommandAction.Scan);
            await tower.Wait(TimeSpan.FromSeconds(1));
            Task<CommandOutcome> resume = Send(tower, node, CommandAction.Resume);
            Task[] rest = [scan, .. Enumerable.Range(0, others).Select(_ => Send(tower, node, CommandAction.Resume))];

            Assert.True((await Send(tower, node, stop)).Ok);
            foreach (Task each in rest)
                await each;
            Assert.False((await resume).Ok);
            await tower.Wait(70 * Minute);
        });

        Assert.Equal("paused", tower.Records.OfType<HealthRecord>().Last().State);
        Assert.Equal(5, tower.Bench.Site.TruePointing().IncidenceDeg);
    }

    [Fact]
    public void A_park_finds_room_in_a_queue_full_of_scans()
    {
        Tower tower = Parkable();
        tower.Live(async node =>
        {
            await tower.Wait(Minute);
            Task[] scans = [.. Enumerable.Range(0, 20).Select(_ => Send(tower, node, CommandAction.Scan))];
            Assert.True((await Send(tower, node, CommandAction.Park)).Ok);
            await Task.WhenAll(scans);
        });
        Assert.Empty(tower.Results);
    }

    [Fact]
    public void A_resume_that_was_overtaken_on_its_way_is_refused_and_a_new_one_is_obeyed()
    {
        Tower tower = Parkable();
        tower.Live(async node =>
        {
            var early = Command.Create(CommandAction.Resume, tower.Time.GetUtcNow(), 60 * Minute);
            await tower.Wait(TimeSpan.FromSeconds(1));
            await Send(tower, node, CommandAction.Park);

            Assert.False((await ((ICommandHandler)node).RunAsync(early, default)).Ok);
            Assert.True((await Send(tower, node, CommandAction.Resume)).Ok);
        });
    }

    [Theory]
    [InlineData("litevna-tower")]
    [InlineData("truck")]
    public void Each_build_has_a_resistor_that_holds_each_output_where_the_node_puts_it(string build)
    {
        var tower = OnDemand(File.ReadAllText(Repository.PathOf($"hardware/profiles/{build}.toml")));
        tower.Time.Run(() => tower.RunAsync(_ => tower.Wait(Minute)));
        string page = File.ReadAllText(Repository.PathOf($"hardware/{build}.md"));

        int[] driven = [.. Enumerable.Range(0, 28).Where(pin => tower.Bench.Hardware.Pins.Output(pin) is not null)];
        Assert.NotEmpty(driven);
        Assert.All(
            driven,
            pin =>
                Assert.Contains(
                    tower.Bench.Hardware.Pins.Level(pin) ? "pull-up" : "pull-down",
                    Regex.Match(page, $@"(?m)^\| (\d+, )*{pin}\b.*\|.*\|.*\|.*\|").Value
                )
        );
    }

    private static Tower OnDemand(string toml) => new(toml.Replace("interval = \"1 h\"", ""));

    private static Tower Parkable() =>
        new(Tower.Template().Replace("[20, 30, 40, 50]", "40").Replace("[mount]", "[mount.park]\nincidence_deg = 5\n[mount]"));

    private static Task<CommandOutcome> Send(Tower tower, ICommandHandler node, CommandAction action) =>
        node.RunAsync(Command.Create(action, tower.Time.GetUtcNow(), 60 * Minute), default);
}

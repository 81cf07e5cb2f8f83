using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Hosting;

/// <summary>A pause or a park must get through to a node that is waiting for its analyser.</summary>
public class BusyNodeTests
{
    private const int Relay = 12;
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(CommandAction.Park, "5 s")]
    [InlineData(CommandAction.Park, "5 min")]
    [InlineData(CommandAction.Pause, "5 s")]
    public void A_stop_is_obeyed_while_an_analyser_boots_and_the_boot_is_not_cut(CommandAction stop, string bootTime)
    {
        Tower tower = Booting($"boot_time = \"{bootTime}\"", 8 * Minute);
        List<TimeSpan> cuts = [];
        int traces = 0;
        tower.Bench.FrontEnds[0].Measured += (_, _) => traces++;

        Run(
            tower,
            async node =>
            {
                Task<CommandOutcome> scan = Send(tower, node, CommandAction.Scan);
                await tower.Wait(Minute);
                tower.Bench.Hardware.Pins.Watch(Relay, _ => cuts.Add(tower.Time.Elapsed));

                Assert.True((await Send(tower, node, stop)).Ok);
                Assert.InRange(tower.Time.Elapsed, Minute, 1.5 * Minute);
                Assert.False((await scan).Ok);
            }
        );

        Assert.InRange(Assert.Single(cuts), 8 * Minute, 9 * Minute);
        Assert.Equal(0, traces);
        Assert.Equal(5, tower.Bench.Site.TruePointing().IncidenceDeg);
        Assert.Single(tower.Events("scan_interrupted"));
    }

    [Fact]
    public void The_watchdog_is_fed_and_health_is_sent_through_a_long_boot()
    {
        Tower tower = Booting("boot_timeout = \"20 min\"", 19 * Minute);
        List<TimeSpan> feeds = [];
        tower.Host = tower.Host with { Advanced = () => feeds.Add(tower.Time.Elapsed) };

        Run(tower, async node => await Send(tower, node, CommandAction.Scan));

        Assert.InRange(feeds[^1], 19 * Minute, 25 * Minute);
        Assert.InRange(feeds.Zip(feeds.Skip(1), (before, after) => after - before).Max(), TimeSpan.Zero, Minute);
        Assert.InRange(tower.Records.OfType<HealthRecord>().Count(health => health.State == "scanning_sky"), 2, 50);
    }

    [Fact]
    public void A_pause_is_answered_during_a_long_scan_which_then_ends_whole()
    {
        Tower tower = Booting("", TimeSpan.Zero, "spot_pause = \"20 s\"");
        tower.Live(async node =>
        {
            Task<CommandOutcome> scan = Send(tower, node, CommandAction.Scan);
            await tower.Wait(Minute / 2);

            Assert.True((await Send(tower, node, CommandAction.Pause, Minute)).Ok);
            Assert.False(scan.IsCompleted);
            Assert.True((await scan).Ok);
            Assert.False((await Send(tower, node, CommandAction.Scan)).Ok);
        });

        Assert.Equal(8, Assert.Single(tower.Results).Spots);
    }

    [Fact]
    public void A_park_does_not_wait_for_all_of_a_sweeps_averages()
    {
        Tower tower = Booting("averages = 200\nif_bandwidth_hz = 100", TimeSpan.Zero);

        Run(
            tower,
            async node =>
            {
                _ = Send(tower, node, CommandAction.Scan);
                await tower.Wait(Minute / 2);
                Assert.True((await Send(tower, node, CommandAction.Park)).Ok);
                Assert.InRange(tower.Time.Elapsed, Minute / 2, Minute);
            }
        );
    }

    [Theory]
    [InlineData(CommandAction.Park)]
    [InlineData(CommandAction.Pause)]
    public void A_stop_that_arrived_in_time_does_not_expire_in_the_queue(CommandAction stop)
    {
        Tower tower = Booting("", TimeSpan.Zero, "spot_pause = \"5 min\"");

        Run(
            tower,
            async node =>
            {
                _ = Send(tower, node, CommandAction.Scan);
                await tower.Wait(Minute);
                Assert.True((await Send(tower, node, stop)).Ok);
            }
        );
    }

    private static void Run(Tower tower, Func<ICommandHandler, Task> story) => tower.Time.Run(() => tower.RunAsync(story));

    private static Tower Booting(string analyser, TimeSpan boot, string scan = "")
    {
        var tower = new Tower(
            Tower
                .Template(AnalyserDriver.Ena)
                .Replace("interval = \"1 h\"", "")
                .Replace("# power_pin", $"{analyser}\npower_pin")
                .Replace("[20, 30, 40, 50]", $"40\nswitch_off = true\n{scan}")
                .Replace("[mount]", "[mount.park]\nincidence_deg = 5\n[mount]")
        );
        tower.Analyser.BootTime = boot;
        return tower;
    }

    private static Task<CommandOutcome> Send(Tower tower, ICommandHandler node, CommandAction action, TimeSpan? life = null) =>
        node.RunAsync(Command.Create(action, tower.Time.GetUtcNow(), life ?? 2 * Minute), default);
}

using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Packs;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Edge.Tests.Radars;

/// <summary>What every analyser's driver must do, against its emulator.</summary>
public class AnalyserContractTests(ITestOutputHelper output)
{
    public static TheoryData<AnalyserDriver> Drivers => [.. Enum.GetValues<AnalyserDriver>()];

    public static MatrixTheoryData<AnalyserDriver, string> Faults =>
        new(Enum.GetValues<AnalyserDriver>(), ["garbage", "short", "late", "replugged silently", "hung", "power lost"]);

    [Theory, MemberData(nameof(Drivers))]
    public void The_true_sigma0_comes_back(AnalyserDriver driver)
    {
        var tower = new Tower(
            Tower
                .Template(driver)
                .Replace("points = 201", "points = 101")
                .Replace("[20, 30, 40, 50]", "[30, 50]")
                .Replace("spots = 8", "spots = 40")
        );

        // One surface alone, since under a pack the fit's own lean of 2 to 4 cm would hide a driver's.
        Snow surface = Snow.Of(
            Pack.Uniform(0.6, 280) with
            {
                Surface = Pack.Bare.Surface with { Law = Pack.Bare.Ground.Law },
                Volume = Law.None,
                Ground = Pack.Bare.Ground with { Law = Law.None },
            }
        );
        tower.Bench.Site.Weather = _ => surface;

        // Speckle then leaves about 0.05 dB of scatter in the mean.
        tower.ScanOtherFields(60);

        foreach (Polarisation each in new[] { Polarisation.Vv, Polarisation.Hh, Polarisation.Vh })
        {
            double errorDb =
                10
                * Math.Log10(
                    tower.Results.Average(result =>
                    {
                        double? measuredDb = each switch
                        {
                            Polarisation.Vv => result.Sigma0VvDb,
                            Polarisation.Hh => result.Sigma0HhDb,
                            _ => result.Sigma0VhDb,
                        };
                        return Math.Pow(
                            10,
                            (measuredDb.Value - tower.Bench.Site.Snow.Sigma0DbAt(each, result.IncidenceDeg, result.FreqGhz * 1e9))
                                / 10
                        );
                    })
                );
            output.WriteLine($"{each}: {errorDb:0.000} dB");
            Assert.InRange(errorDb, -0.2, 0.2);
        }
        Assert.Equal(120, tower.Results.Count);
        Assert.Equal(0.6, tower.Results.Average(result => result.SnowDepthM.Value), 0.02);
        Assert.Equal(
            (tower.Settings.Radars[0].Grid.StartHz, tower.Settings.Radars[0].Grid.StopHz),
            tower.Bench.FrontEnds[0].Transmitted
        );
    }

    [Theory, MemberData(nameof(Faults))]
    public void After_a_fault_the_next_sweep_is_whole_and_fresh(AnalyserDriver driver, string fault) =>
        WithRadar(
            driver,
            async (tower, radar) =>
            {
                await radar.SweepAsync(SignalPath.Antenna, default);
                WireEmulator analyser = tower.Analyser;
                if (fault == "garbage")
                    analyser.InjectGarbage(new Random(1));
                if (fault == "short")
                    analyser.TruncateNextReply();
                if (fault == "late")
                    analyser.DelayNextReply(TimeSpan.FromSeconds(25));
                if (fault == "replugged silently")
                    analyser.Unplug(silently: true);
                if (fault == "power lost")
                    analyser.SetPower(false);
                analyser.IsHung = fault == "hung";
                analyser.PlugIn();

                await AssertFreshAsync(tower, radar);
            }
        );

    [Theory, MemberData(nameof(Drivers))]
    public void A_sweep_is_never_from_where_the_antenna_was_before(AnalyserDriver driver) =>
        WithRadar(
            driver,
            async (tower, radar) =>
            {
                for (int move = 0; move < 3; move++)
                    await AssertFreshAsync(tower, radar);
            }
        );

    [Theory, MemberData(nameof(Drivers))]
    public void A_dead_analyser_is_named_within_a_deadline_and_found_again_when_mended(AnalyserDriver driver) =>
        WithRadar(
            driver,
            async (tower, radar) =>
            {
                tower.Analyser.Unplug();
                var fault = await Assert.ThrowsAsync<DeviceException>(() => radar.CheckAsync(default));
                Assert.Contains("Check its power", fault.Message);
                Assert.InRange(tower.Time.Elapsed, TimeSpan.Zero, AnalyserKind.Of(driver).LongestBoot + TimeSpan.FromMinutes(1));

                tower.Analyser.PlugIn();
                await AssertFreshAsync(tower, radar);
            }
        );

    [Theory, MemberData(nameof(Drivers))]
    public void A_frequency_beyond_the_instrument_is_refused_not_clamped(AnalyserDriver driver)
    {
        var tower = new Tower(
            Tower.Template(driver).Replace("[radar.antenna]", "[radar.converter]\noffset_ghz = -25\n[radar.antenna]")
        );
        tower.Time.Run(async () =>
            Assert.Equal(
                DeviceFault.Refused,
                (await Assert.ThrowsAsync<DeviceException>(() => tower.Devices.Radars[0].CheckAsync(default))).Fault
            )
        );
    }

    [Theory, MemberData(nameof(Drivers))]
    public void Mangled_replies_give_a_sweep_or_a_device_fault_and_nothing_else(AnalyserDriver driver) =>
        WithRadar(
            driver,
            async (tower, radar) =>
            {
                var random = new Random(7);
                int swept = 0;
                tower.Analyser.Tamper = reply => random.Next(12) == 0 ? random.Mutate(reply) : reply;
                for (int round = 0; round < Mutation.Rounds(100); round++)
                {
                    Exception failure = await Record.ExceptionAsync(async () =>
                        Assert.All(
                            (await radar.SweepAsync(SignalPath.Antenna, default))[Polarisation.Vv].Re,
                            value => Assert.True(float.IsFinite(value))
                        )
                    );
                    Assert.True(failure is null or DeviceException, failure?.ToString());
                    swept += failure is null ? 1 : 0;
                }
                Assert.NotEqual(0, swept);
            }
        );

    private static void WithRadar(AnalyserDriver driver, Func<Tower, IRadar, Task> test)
    {
        var tower = new Tower(Tower.Template(driver).Replace("# power_pin", "power_pin"));
        tower.Time.Run(() => test(tower, tower.Devices.Radars[0]));
    }

    /// <summary>Moves on, and requires every sample to be one that the front end gave after that.</summary>
    private static async Task AssertFreshAsync(Tower tower, IRadar radar)
    {
        var pointing = new Pointing(tower.Bench.Site.TruePointing().IncidenceDeg + 3);
        tower.Bench.Site.TruePointing = () => pointing;
        List<Trace> given = [];
        tower.Bench.FrontEnds[0].Measured += (trace, _) => given.Add(trace);

        Sweep sweep = await radar.SweepAsync(SignalPath.Antenna, default);

        float[] fresh = [.. given.SelectMany(trace => trace.Re).Order()];
        foreach (float sample in sweep[Polarisation.Vv].Re.Concat(sweep[Polarisation.Hv].Re))
        {
            int place = Array.BinarySearch(fresh, sample - 2e-9f);
            Assert.Equal(sample, fresh[place < 0 ? ~place : place], 4e-9f);
        }
    }
}

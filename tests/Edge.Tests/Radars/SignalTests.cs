using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;

namespace SnowRadar.Edge.Tests.Radars;

public class SignalTests
{
    private const string Chain =
        "source_dbm = -10, noise_floor_dbm = -90, most_input_dbm = 10, antenna_gain_db = 20, isolation_db = 80";

    public static TheoryData<AnalyserDriver> Drivers => [.. Enum.GetValues<AnalyserDriver>()];

    /// <summary>
    /// By hand, at 6 GHz: −10 dBm, 40 dB of antennas, λ² = −26.03 dB, σ = πa² = −1.05 dBsm, (4π)³ = 32.98 dB and R⁴ = 40 dB
    /// make −70.06 dBm. After 8 dB of losses that is 11.94 dB above the noise.
    /// </summary>
    [Theory]
    [InlineData("", "", 11.94)]
    [InlineData(", transmit_gain_db = 12, receive_loss_db = 6", "", 21.94)]
    [InlineData("", ", if_bandwidth_hz = 100", 21.94)]
    [InlineData(", receive_gain_db = 10", "", 21.94)]
    // The amplifier's own noise, −174 + 30 + 6 + 48 dBm, now equals the analyser's.
    [InlineData(", receive_gain_db = 48, noise_figure_db = 6", "", 56.93)]
    public void The_bench_obeys_the_radar_equation(string chain, string analyser, double snrDb)
    {
        (double echo, double noise) = Listen(Settings(Chain + chain, analyser));

        Assert.Equal(snrDb, Db(echo / noise), 0.4);
    }

    [Fact]
    public void A_receiver_that_is_overdriven_compresses()
    {
        double Echo(double mostDbm) =>
            Listen(
                Settings(Chain.Replace("most_input_dbm = 10", $"most_input_dbm = {mostDbm}") + ", transmit_gain_db = 48")
            ).Echo;

        Assert.Equal(-0.1, Db(Echo(-30) / Echo(10)), 0.03);
        Assert.InRange(Db(Echo(-45) / Echo(10)), -12, -5);
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public void Sixteen_averages_take_12_dB_off_the_noise_of_every_analyser(AnalyserDriver driver)
    {
        double Noise(string averages) =>
            Listen(
                Tower
                    .Template(driver)
                    .Replace("# averages = 4", averages)
                    .Replace("isolation_db = 40", "")
                    .Replace("receive_gain_db", "isolation_db = 80\nreceive_gain_db")
            ).Noise;

        Assert.Equal(12, Db(Noise("#") / Noise("averages = 16")), 1.3);
    }

    [Theory]
    [InlineData(0f, 1, 2)]
    [InlineData(float.NaN, 1, 2)]
    [InlineData(0f, 3, 0)]
    public async Task A_spoiled_sweep_is_not_averaged_out_of_sight(float fault, int spoiled, float expected)
    {
        int taken = 0;
        Sweep mean = await SweepMean.TakeAsync(
            3,
            () =>
            {
                var sweep = new Sweep(FrequencyGrid.Between(1e9, 2e9, 21), Channels.Vv);
                for (int i = 0; i < 21; i++)
                    sweep[Polarisation.Vv][i] = new ComplexNumber(i < 10 && taken < spoiled ? fault : 2, 0);
                taken++;
                return Task.FromResult(sweep);
            }
        );

        Assert.Equal(expected, mean[Polarisation.Vv].Re[0]);
    }

    private static string Settings(string chain, string analyser = "") =>
        $$"""
            node = { name = "tower" }
            site = { height_m = 5 }
            scan = { incidence_deg = 40 }
            mount = { driver = "rotctld", tcp = "rotator", tilt = { min_deg = 0, max_deg = 125 } }
            [[radar]]
            name = "C"
            start_ghz = 5.9
            stop_ghz = 6.1
            points = 1601
            analyser = { driver = "pna", tcp = "analyser"{{analyser}} }
            chain = { {{chain}} }
            antenna = { beamwidth_deg = 10 }
            calibration = { target = "sphere", diameter_m = 1, range_m = 10 }
            """;

    private static double Db(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>The powers at one point, of the target and of the noise, with the antenna on the sky.</summary>
    private static (double Echo, double Noise) Listen(string toml)
    {
        var tower = new Tower(toml);
        tower.Bench.Site.TruePointing = () => new Pointing(150);
        Trace Sweep(bool hasTarget)
        {
            tower.Bench.Site.HasTarget = hasTarget;
            return tower.Time.Run(() => tower.Devices.Radars[0].SweepAsync(SignalPath.Antenna, default))[Polarisation.Vv];
        }

        static double Power(Trace trace) => Enumerable.Range(0, trace.Length).Average(i => trace[i].Power);
        Trace sky = Sweep(hasTarget: false);
        double twice = Power(Sweep(hasTarget: false).Less(sky));
        return (Power(Sweep(hasTarget: true).Less(sky)) - twice, twice / 2);
    }
}

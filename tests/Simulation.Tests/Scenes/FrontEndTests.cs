using System.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation.Tests.Scenes;

/// <summary>The scene as an analyser's ports see it, on a bench that is built from a node's settings.</summary>
public class FrontEndTests(ITestOutputHelper output)
{
    private const double LightMPerS = 299_792_458;

    [Fact]
    public void A_spot_keeps_its_speckle_after_the_mount_has_been_away_and_after_a_restart()
    {
        static Complex[] Spots(Bench bench, double incidenceDeg, double firstAzimuthDeg) =>
            [.. Enumerable.Range(0, 20).SelectMany(spot => Look(bench, new Pointing(incidenceDeg, firstAzimuthDeg + 10 * spot)))];
        Bench bench = NewBench();
        Complex[] first = Spots(bench, 40, 0);

        Assert.InRange(Coherence(Spots(bench, 40, 5), first).Magnitude, 0, 0.25);
        Assert.InRange(Coherence(Spots(bench, 43, 0), first).Magnitude, 0, 0.25);
        Assert.InRange(Coherence(Spots(bench, 40.3, -0.2), first).Real, 0.98, 0.9999);
        Assert.Equal(1, Coherence(Spots(bench, 40, 0), first).Real, 0.001);
        Assert.Equal(1, Coherence(Spots(NewBench(), 40, 0), first).Real, 0.001);
        Assert.InRange(Coherence(Spots(NewBench(seed: 2), 40, 0), first).Magnitude, 0, 0.25);
    }

    [Fact]
    public void The_settings_give_the_slope_the_baseline_and_the_two_planes()
    {
        // Along its normal, ground that slopes by 20° is 5·cos 20° away.
        Bench sloping = NewBench(site: "height_m = 5, slope_deg = 20"),
            level = NewBench(site: "height_m = 4.698463");
        Assert.Equal(Db(MeanPower(level, 30)), Db(MeanPower(sloping, 50)), 0.3);

        // V's H plane lies along the baseline, and the target is 5.71° off each horn's axis.
        Assert.Equal(
            -24.08 * Math.Pow(5.71 / 16, 2) - 2 * Db(1.01),
            Db(TargetPower(NewBench(antenna: "e_plane_deg = 10, h_plane_deg = 16, baseline_m = 1")) / TargetPower(NewBench())),
            0.02
        );
    }

    [Theory]
    [InlineData(5)]
    [InlineData(13)]
    public void The_phase_follows_a_winters_snow_and_is_lost_only_while_it_is_wet(double startGhz)
    {
        Bench bench = NewBench(startGhz: startGhz);
        var season = new Season(DemoTower.Start, DemoTower.End - DemoTower.Start);
        double radPerM = 4 * Math.PI * (startGhz + 0.4) * 1e9 / LightMPerS,
            cosine = double.CosPi(40 / 180.0);

        // Guneriussen et al. (2001), layer by layer.
        double DelayM(Snow snow) =>
            snow.Layered.Layers.Sum(layer => layer.ThicknessM * (Math.Sqrt(layer.Permittivity - 1 + cosine * cosine) - cosine));

        (Complex[] Echo, Snow Snow) dry = default;
        double errorM = 0,
            worstM = 0;
        int wetScans = 0;
        for (DateTimeOffset time = DemoTower.Start; time < DemoTower.End; time = time.AddHours(6))
        {
            Snow snow = season.At(time);
            bench.Site.Weather = _ => snow;
            Complex[] echo = [.. Enumerable.Range(0, 6).SelectMany(spot => Look(bench, new Pointing(40, 10 * spot), startGhz))];
            Complex coherence = Coherence(echo, dry.Echo ?? echo);
            if (snow.Wetness > 0.01)
                Assert.InRange(coherence.Magnitude, 0, 0.45);
            wetScans += snow.Wetness > 0.01 ? 1 : 0;
            if (snow.Wetness > 0)
                continue;
            Assert.InRange(coherence.Magnitude, 0.65, 1.000001);
            errorM -=
                (coherence * Complex.FromPolarCoordinates(1, radPerM * (DelayM(snow) - DelayM(dry.Snow ?? snow)))).Phase
                / radPerM;
            (dry, worstM) = ((echo, snow), Math.Max(worstM, Math.Abs(errorM)));
        }

        // At 40°, a millimetre of water delays by about a millimetre.
        output.WriteLine($"{startGhz} GHz: the summed phase strays by {1000 * worstM:0.0} mm at most; {wetScans} wet scans.");
        Assert.InRange(worstM, 0, 0.008);
        Assert.InRange(wetScans, 10, 60);
    }

    private static Bench NewBench(
        string site = "height_m = 5",
        string antenna = "beamwidth_deg = 12",
        double startGhz = 13,
        int seed = 1
    )
    {
        string toml = $$"""
            node = { name = "bench" }
            site = { {{site}} }
            schedule = { interval = "1 h" }
            scan = { incidence_deg = 40 }
            mount = { driver = "rotctld", tcp = "rotator", tilt = { min_deg = 0, max_deg = 125 } }
            [[radar]]
            name = "radar"
            start_ghz = {{startGhz}}
            stop_ghz = {{startGhz + 0.8}}
            points = 81
            analyser = { driver = "pna", tcp = "analyser" }
            chain = { noise_floor_dbm = -150 }
            antenna = { {{antenna}} }
            calibration = { target = "sphere", diameter_m = 0.3, range_m = 5 }
            """;
        return new Bench(NodeSettings.Read(SettingsFile.Parse(toml, "node.toml")), new VirtualTime(), seed);
    }

    /// <summary>Without the feed-through, whose shape is taken from the sky and whose size flutters.</summary>
    private static Complex[] Look(Bench bench, Pointing pointing, double startGhz = 13)
    {
        Complex[] Sweep(Pointing towards)
        {
            var trace = new Trace(81);
            bench.Site.TruePointing = () => towards;
            bench.FrontEnds[0].Measure(1, 1, new FrequencyGrid(startGhz * 1e9, 1e7, trace.Length), trace);
            return [.. trace.Re.Zip(trace.Im, (re, im) => new Complex(re, im))];
        }

        Complex[] echo = Sweep(pointing);
        bench.Site.HasTarget = false;
        Complex[] sky = Sweep(new Pointing(150));
        Complex share = Coherence(echo, sky) * Math.Sqrt(Power(echo) / Power(sky));
        return [.. echo.Zip(sky, (sample, leak) => sample - share * leak)];
    }

    private static double MeanPower(Bench bench, double incidenceDeg) =>
        Enumerable.Range(0, 400).Average(spot => Power(Look(bench, new Pointing(incidenceDeg, spot))));

    private static double TargetPower(Bench bench)
    {
        bench.Site.HasTarget = true;
        return Power(Look(bench, new Pointing(120)));
    }

    private static double Db(double ratio) => 10 * Math.Log10(ratio);

    private static double Power(Complex[] echo) => echo.Average(sample => sample.Magnitude * sample.Magnitude);

    private static Complex Coherence(Complex[] a, Complex[] b) =>
        a.Zip(b).Aggregate(Complex.Zero, (sum, pair) => sum + pair.First * Complex.Conjugate(pair.Second))
        / (a.Length * Math.Sqrt(Power(a) * Power(b)));
}

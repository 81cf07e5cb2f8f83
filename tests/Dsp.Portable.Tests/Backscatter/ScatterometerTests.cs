using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Backscatter;

// With 1,000 spots speckle leaves about 0.1 dB of scatter, which sets the tolerances here.
public class ScatterometerTests
{
    private const int ManySpots = 1000;

    [Theory]
    [InlineData(10, 0.8, 40, 6, 23.4)]
    [InlineData(10, 0, 0, 6, 0)]
    [InlineData(10, 2, 65, 4, 55)]
    [InlineData(3, 0.5, 30, 25, 130)]
    public void Sigma0_and_snow_depth_come_back(
        double heightM,
        double depthM,
        double incidenceDeg,
        double beamwidthDeg,
        double cableM
    )
    {
        var bench = new TestRadar
        {
            HeightM = heightM,
            SnowDepthM = depthM,
            IncidenceDeg = incidenceDeg,
            BeamwidthDeg = beamwidthDeg,
            CableM = cableM,
        };
        Scatterometer radar = bench.Calibrated(bench.Setup(ManySpots));

        BandResult result = radar.Band(bench.Look(ManySpots));

        Assert.Equal(TestRadar.VvDb, result.Db(), 0.3);
        Assert.Equal(depthM, radar.Result.SnowDepthM, 0.02);
        Assert.Equal(Doubts.None, result.Doubts & ~Doubts.NadirInBeam);
        Assert.False(result.HasExtinction);
    }

    [Theory]
    [InlineData(false, 0.1)]
    [InlineData(true, 0.1)]
    [InlineData(true, 1.5)]
    public void Polarimetry_comes_back_with_one_antenna_or_with_separate_ones(bool separate, double skewM)
    {
        var bench = new TestRadar
        {
            Channels = Channels.All,
            Crosstalk = separate ? 0 : new Complex(0.08, -0.06),
            SkewM = skewM,
        };
        Scatterometer radar = bench.Calibrated(bench.Setup(ManySpots, separate: separate));

        BandResult result = radar.Band(bench.Look(ManySpots));

        Assert.Equal(TestRadar.HhDb, result.Db(Polarisation.Hh), 0.3);
        Assert.Equal(TestRadar.CrossDb, result.Db(Polarisation.Vh), 0.3);
        Assert.Equal(TestRadar.CrossDb, result.Db(Polarisation.Hv), 0.3);
        Assert.Equal(TestRadar.Alpha, result.Mueller.Alpha, 0.025);
        Assert.Equal(TestRadar.ZetaDeg, result.Mueller.ZetaDeg, 2.5);
        Assert.Equal(result.Db(Polarisation.Vh), Samples.Db(2 * Math.PI * (result.Mueller[3, 3] - result.Mueller[4, 4])), 0.05);
        Assert.Equal(Doubts.None, result.Doubts);
    }

    [Fact]
    public void Mueller_matrices_by_frequency_agree_with_the_scene()
    {
        var bench = new TestRadar { Channels = Channels.All };
        Scatterometer radar = bench.Calibrated(bench.Setup(ManySpots));
        radar.Band(bench.Look(ManySpots));
        var spectrum = new MuellerSpectrum(radar, 0);

        spectrum.Compute();

        Assert.Equal(177, spectrum.Grid.Points);
        for (int point = 0; point < spectrum.Grid.Points; point++)
        {
            Assert.Equal(TestRadar.VvDb, Samples.Db(spectrum.At(point).Sigma0(Polarisation.Vv)), 0.5);
            Assert.Equal(TestRadar.CrossDb, Samples.Db(spectrum.At(point).Sigma0(Polarisation.Hv)), 0.5);
            Assert.Equal(TestRadar.ZetaDeg, spectrum.At(point).ZetaDeg, 5.0);
        }
        Assert.Equal(
            TestRadar.VvDb,
            Samples.Db(Enumerable.Range(0, ManySpots).Average(spot => Math.Pow(spectrum.Amplitude(spot), 2))),
            0.5
        );
    }

    [Fact]
    public void Subtracting_the_mean_of_four_spots_loses_no_power()
    {
        var bench = new TestRadar();
        Scatterometer radar = bench.Calibrated();
        BandResult Measure(Complex[][][] scenes) =>
            radar.Band(new LookSweeps(bench.LookOf(scenes).Spots) { IncidenceDeg = bench.IncidenceDeg });

        (double Sigma0, Doubts Doubts)[] looks =
        [
            .. bench
                .Spots(bench.Surface(0.8))
                .Chunk(4)
                .Take(400)
                .Select(Measure)
                .Select(result => (result[Polarisation.Vv].Sigma0, result.Doubts)),
        ];

        Assert.Equal(TestRadar.VvDb, Samples.Db(looks.Average(look => look.Sigma0)), 0.25);
        Assert.InRange(looks.Count(look => (look.Doubts & ~Doubts.FewLooks) != 0), 0, 4);
    }

    [Fact]
    public void An_antenna_that_did_not_move_is_flagged_when_the_mean_is_subtracted()
    {
        var bench = new TestRadar();
        LookSweeps look = bench.LookOf(Enumerable.Repeat(bench.Spots(bench.Surface(0.8)).First(), 6));
        look.Sky = null;

        Assert.True(bench.Calibrated().Band(look).Doubts.HasFlag(Doubts.CoherentEchoRemoved));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.6)]
    public void Deep_firn_gives_its_surface_its_extinction_and_what_a_satellite_would_see(double volumeShare)
    {
        var bench = new TestRadar
        {
            HeightM = 4,
            SnowDepthM = 0.5,
            Noise = 1e-6,
        };
        Scatterometer radar = bench.Calibrated(bench.Setup(300, gateDepthM: 30));

        BandResult result = radar.Band(bench.Look(300, bench.Surface(0.5).WithVolume(volumeShare, 0.1, 40, 0.1)));

        Assert.Equal(bench.RangeM, radar.Result.RangeM, 0.1);
        Assert.Equal(0.1, result.ExtinctionPerM, 0.005);
        Assert.Equal(TestRadar.VvDb, Samples.Db(result[Polarisation.Vv].Sigma0Far), 0.3);
        Assert.Equal(Doubts.None, result.Doubts);
    }

    [Fact]
    public void The_surface_is_tracked_above_ground_that_is_ten_times_brighter()
    {
        var bench = new TestRadar { SnowDepthM = 1.5 };
        Scatterometer radar = bench.Calibrated(bench.Setup(300));

        radar.Band(bench.Look(300, bench.Surface(1.5).Plus(bench.Surface(0), 10)));

        Assert.Equal(1.5, radar.Result.SnowDepthM, 0.08);
    }

    [Theory, InlineData(0, false), InlineData(1, true)]
    public void An_echo_that_every_spot_shares_is_flagged_as_clutter(double timesTheSnow, bool isFlagged)
    {
        var bench = new TestRadar { BeamwidthDeg = 12 };
        Complex[][][] spots = [.. bench.Spots(bench.Surface(0.8)).Take(10)];
        double amplitude = Math.Sqrt(
            timesTheSnow * spots.Average(spot => spot[0].Average(echo => echo.Magnitude * echo.Magnitude))
        );
        foreach (Complex[][] spot in spots)
        {
            for (int i = 0; i < bench.Grid.Points; i++)
                spot[0][i] += amplitude * Samples.Delay(bench.RangeM + 0.3, bench.Grid.FrequencyHz(i));
        }

        Assert.Equal(isFlagged, bench.Calibrated().Band(bench.LookOf(spots)).Doubts.HasFlag(Doubts.ClutterInGate));
    }

    [Fact]
    public void A_gate_that_cuts_the_footprint_is_flagged_and_made_up_for()
    {
        var bench = new TestRadar { BeamwidthDeg = 12 };
        LookSweeps look = bench.Look(ManySpots);
        (look.GateStartM, look.GateStopM) = (9, bench.RangeM);
        Scatterometer radar = bench.Calibrated(bench.Setup(ManySpots));

        Assert.Equal(TestRadar.VvDb, radar.Band(look).Db(), 0.3);
        Assert.Equal(Doubts.GateTruncated, radar.Result.Bands[0].Doubts);

        (look.GateStartM, look.GateStopM) = (30, 40);
        Assert.Equal(MeasureStatus.GateMissesFootprint, radar.Measure(look));
    }

    [Fact]
    public void Firn_beyond_the_usual_gate_is_flagged()
    {
        var bench = new TestRadar();
        BandResult result = bench.Calibrated().Band(bench.Look(30, bench.Surface(0.8).WithVolume(1, 0.1, 20, 0.1)));

        Assert.True(result.Doubts.HasFlag(Doubts.GateTruncated));
        Assert.Equal(0, result[Polarisation.Vv].Sigma0Far);
    }

    [Fact]
    public void Snow_that_wraps_onto_the_feed_through_is_flagged()
    {
        var bench = new TestRadar { Grid = FrequencyGrid.Between(9.5e9, 10e9, 41) };
        Assert.True(bench.Calibrated().Band(bench.Look(20)).Doubts.HasFlag(Doubts.ClutterInGate));
    }

    [Fact]
    public void Nadir_inside_an_oblique_beam_is_flagged()
    {
        var bench = new TestRadar { IncidenceDeg = 5 };
        Assert.Equal(Doubts.NadirInBeam, bench.Calibrated().Band(bench.Look(30)).Doubts);
    }

    [Fact]
    public void Noise_is_subtracted_and_an_empty_scene_gives_no_number()
    {
        var quiet = new TestRadar();
        TestRadar noisy = quiet with { Noise = 1e-3 };
        Scatterometer radar = quiet.Calibrated(quiet.Setup(ManySpots));
        LookSweeps look = noisy.Look(ManySpots);
        look.Sky = quiet.Sky();

        BandResult result = radar.Band(look);
        Assert.Equal(Doubts.LowSnr, result.Doubts);
        Assert.Equal(TestRadar.VvDb, result.Db(), 0.3);

        radar.Band(
            new LookSweeps([.. Enumerable.Range(0, 20).Select(_ => noisy.Sky())]) { IncidenceDeg = 40, Sky = noisy.Sky() }
        );
        Assert.Equal(0, result[Polarisation.Vv].Sigma0);
        Assert.True(result.Doubts.HasFlag(Doubts.BelowNoise | Doubts.SurfaceNotFound));
    }

    [Fact]
    public void One_spot_needs_a_sky_sweep()
    {
        var bench = new TestRadar();
        LookSweeps look = bench.Look(1);
        Scatterometer radar = bench.Calibrated();
        Assert.Equal(Doubts.FewLooks, radar.Band(look).Doubts);

        look.Sky = null;
        Assert.Equal(MeasureStatus.NeedsSkyOrSecondSpot, radar.Measure(look));
    }
}

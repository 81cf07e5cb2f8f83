using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Tests.Scenes;
using static SnowRadar.Dsp.Tests.Scenes.Samples;

namespace SnowRadar.Dsp.Tests.Backscatter;

/// <summary>A sweep whose gain has a smooth dip from 10 to 12 GHz. The dip gives echoes sidelobes, which must not pass for snow.</summary>
public class DeafGapTests
{
    private const double HeightM = 6,
        DepthM = 1;

    private static readonly FrequencyGrid Grid = FrequencyGrid.Between(9e9, 13e9, 801);
    private static readonly Band[] EitherSide = [new(Grid, 9e9, 9.9e9), new(Grid, 12e9, 13e9)];

    [Theory, InlineData(0), InlineData(18), InlineData(21), InlineData(23), InlineData(26), InlineData(40)]
    public void A_dip_between_bands_leaves_the_depth_at_nadir(double dipDb)
    {
        LookResult result = MeasureMirrors(Radar(EitherSide), dipDb);

        Assert.True(result.IsTracked);
        Assert.Equal(DepthM, result.SnowDepthM, 0.005);
    }

    [Theory, InlineData(23), InlineData(30), InlineData(40)]
    public void A_dip_between_bands_leaves_the_depth_of_an_oblique_look(double dipDb)
    {
        TestRadar scene = Scene(incidenceDeg: 40);

        LookResult result = Measure(Radar(EitherSide), scene, scene.Look(24), dipDb);

        Assert.True(result.IsTracked);
        Assert.Equal(DepthM, result.SnowDepthM, 0.08);
        Assert.Equal(Doubts.None, result.Bands[0].Doubts & Doubts.EchoMisfit);
    }

    [Theory, InlineData(11.2e9), InlineData(13e9)]
    public void A_dip_inside_the_only_band_gives_no_wrong_depth(double stopHz)
    {
        LookResult result = MeasureMirrors(Radar([new(Grid, 9e9, stopHz)]), 40);

        Assert.True(!result.IsTracked || Math.Abs(result.SnowDepthM - DepthM) < 0.01, $"{result.SnowDepthM} m");
    }

    [Fact]
    public void A_calibration_without_the_dip_brings_the_whole_span_back()
    {
        Scatterometer radar = Radar(EitherSide);

        Assert.Equal(LightSpeed / 2e9, MeasureMirrors(radar, 40).Profile.CellM, 0.002);
        Assert.Equal(LightSpeed / 8e9, MeasureMirrors(radar, 0).Profile.CellM, 0.002);
    }

    private static Scatterometer Radar(Band[] bands) =>
        new(new(Grid, Channels.Vv, bands, new GaussianBeam(new FrequencyTable(8)), HeightM, 24));

    private static TestRadar Scene(double incidenceDeg) =>
        new()
        {
            Grid = Grid,
            HeightM = HeightM,
            SnowDepthM = DepthM,
            IncidenceDeg = incidenceDeg,
            BeamwidthDeg = 8,
            Noise = 1e-7,
            FeedThrough = 1e-4,
        };

    private static LookResult MeasureMirrors(Scatterometer radar, double dipDb)
    {
        TestRadar scene = Scene(incidenceDeg: 0);
        Complex[] mirrors =
        [
            .. Enumerable
                .Range(0, Grid.Points)
                .Select(Grid.FrequencyHz)
                .Select(hz => 0.01 * Delay(HeightM - DepthM, hz) + 0.016 * Delay(HeightM + 0.25 * DepthM, hz)),
        ];
        return Measure(radar, scene, scene.LookOf(Enumerable.Repeat<Complex[][]>([mirrors], 6)), dipDb);
    }

    private static LookResult Measure(Scatterometer radar, TestRadar scene, LookSweeps look, double dipDb)
    {
        var target = new Trihedral(TestRadar.TargetEdgeM);
        radar.Calibrate(target, TestRadar.TargetRangeM, Dip(scene.Target(), dipDb), Dip(scene.Sky(), dipDb));
        foreach (Sweep sweep in look.Spots.Append(look.Sky))
            Dip(sweep, dipDb);
        radar.Band(look);
        return radar.Result;
    }

    private static Sweep Dip(Sweep sweep, double dipDb)
    {
        Trace trace = sweep[Polarisation.Vv];
        for (int i = 200; i < 600; i++)
        {
            float gain = (float)double.Exp10(-dipDb / 20 * Math.Pow(double.SinPi((i - 200) / 400.0), 2));
            trace.Re[i] *= gain;
            trace.Im[i] *= gain;
        }

        return sweep;
    }
}

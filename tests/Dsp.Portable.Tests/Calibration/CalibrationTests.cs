using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Calibration;

public class CalibrationTests
{
    private readonly TestRadar _bench = new() { Channels = Channels.All };

    [Theory]
    [InlineData(1, 3.6376)]
    [InlineData(2, 1.0081)]
    [InlineData(5, 1.1688)]
    [InlineData(10, 0.9292)]
    [InlineData(0.01, 9e-8)]
    public void A_sphere_has_the_published_cross_sections(double ka, double overArea) =>
        Assert.Equal(1, 4 * ConductingSphere.Amplitude(2, ka * Samples.LightSpeed / (2 * Math.PI)).Power / overArea, 1e-4);

    [Fact]
    public void A_large_sphere_reflects_from_its_front()
    {
        Complex expected = -0.25 * Samples.Delay(-0.5, 30e9);
        Assert.InRange((ConductingSphere.Amplitude(1, 30e9).ToComplex() - expected).Magnitude, 0, 0.001);
    }

    [Fact]
    public void A_plate_has_its_closed_form() =>
        Assert.Equal(Math.Pow(0.09 / 0.03, 2), new FlatPlate(0.09).AmplitudeM(Samples.LightSpeed / 0.03).Power, 1e-9);

    [Fact]
    public void Cable_and_crosstalk_are_measured()
    {
        CalibrationQuality quality = _bench.Calibrated().Quality;

        Assert.Equal(_bench.CableM, quality.CableM, 0.005);
        Assert.Equal(20 * Math.Log10(_bench.Crosstalk.Magnitude), quality.CrosstalkDb, 0.05);
        Assert.False(quality.IsWeak(0));
    }

    [Fact]
    public void Faulty_calibrations_are_named_and_leave_the_radar_uncalibrated()
    {
        Scatterometer radar = _bench.Calibrated();
        CalibrationStatus Try(Sweep echo, Sweep background) => radar.Calibrate(new Trihedral(0.2), 9, echo, background);
        Sweep spoiled = _bench.Sky();
        spoiled[Polarisation.Hv].Re[7] = float.NaN;

        Assert.Equal(CalibrationStatus.Swapped, Try(_bench.Sky(), _bench.Target()));
        Assert.Equal(CalibrationStatus.TargetNotFound, Try(_bench.Sky(), _bench.Sky()));
        Assert.Equal(CalibrationStatus.TargetNotFound, Try((_bench with { Drift = 1.1, CableM = 23.4001 }).Sky(), _bench.Sky()));
        Assert.Equal(CalibrationStatus.UnusableEcho, Try(new Sweep(_bench.Grid, Channels.All), _bench.Sky()));
        Assert.Equal(CalibrationStatus.UnusableBackground, Try(_bench.Target(), spoiled));
        Assert.Equal(MeasureStatus.NotCalibrated, radar.Measure(_bench.Look(4)));
    }

    [Fact]
    public void Without_a_background_the_target_is_told_from_the_feed_through_and_flagged()
    {
        LookSweeps look = _bench.Look(8);
        Scatterometer radar = _bench.Calibrated();
        double expectedDb = radar.Band(look).Db();

        Assert.Equal(
            CalibrationStatus.Calibrated,
            radar.Calibrate(new Trihedral(TestRadar.TargetEdgeM), TestRadar.TargetRangeM, _bench.Target(), null)
        );
        Assert.Equal(expectedDb, radar.Band(look).Db(), 0.05);
        Assert.True(radar.Result.Bands[0].Doubts.HasFlag(Doubts.WeakCalibration));
    }

    [Theory]
    [InlineData(1.5, Doubts.None)]
    [InlineData(-4, Doubts.CalibrationDrift)]
    public void A_loop_undoes_drift_of_gain_and_phase(double driftDb, Doubts expected)
    {
        Complex[][][] scenes = [.. _bench.Spots(_bench.Surface(0.8)).Take(8)];
        Scatterometer radar = _bench.Calibrated(reference: _bench.Loop());
        LookSweeps before = _bench.LookOf(scenes);
        before.Reference = _bench.Loop();
        BandResult result = radar.Band(before);
        (double vvDb, double vhDb, double zetaDeg) = (result.Db(), result.Db(Polarisation.Vh), result.Mueller.ZetaDeg);

        TestRadar later = _bench with { Drift = Complex.FromPolarCoordinates(Math.Pow(10, driftDb / 20), 1), CableM = 23.42 };
        LookSweeps after = later.LookOf(scenes);
        after.Reference = later.Loop();
        radar.Band(after);

        Assert.Equal(driftDb, radar.Result.DriftDb, 0.01);
        Assert.Equal(vvDb, result.Db(), 0.02);
        Assert.Equal(vhDb, result.Db(Polarisation.Vh), 0.05);
        Assert.Equal(zetaDeg, result.Mueller.ZetaDeg, 0.2);
        Assert.Equal(expected, result.Doubts);

        after.Reference = later.Sky();
        Assert.Equal(Doubts.DriftUncorrected, radar.Band(after).Doubts);
    }
}

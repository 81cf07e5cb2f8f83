using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>What is known of a look before its echo is fitted. Lengths are at right angles to the ground.</summary>
/// <param name="antenna">Lights the ground.</param>
/// <param name="heightM">Of the antenna above the ground.</param>
/// <param name="surveyErrorM">The standard error of that height.</param>
/// <param name="snowIndex">The snow's refractive index.</param>
internal sealed class View(Antenna antenna, double heightM, double surveyErrorM, double snowIndex)
{
    // The refractive index of dry seasonal snow lies within about this of the setting.
    private const double IndexError = 0.07;

    // A law of angle that was measured at boresight is not followed further from it than this.
    private const double MostTiltRad = 20 * Elementary.RadiansPerDegree;

    // A volume's σ⁰ falls with little more than the cosine, however steeply the surfaces' does: 0.1 dB a degree.
    private const double MostVolumeFall = 1.3;

    public double HeightM => heightM;

    public double SnowIndex => snowIndex;

    public Footprint Footprint { get; private set; } = null!;

    /// <summary>By how many nepers a radian σ⁰ falls with incidence.</summary>
    public double Fall { get; private set; }

    /// <summary>The standard error of <see cref="Fall"/>.</summary>
    public double FallError { get; private set; }

    /// <summary>Each strip's share of the illumination, times a surface's σ⁰ there over that at boresight.</summary>
    public float[] SurfaceWeights { get; } = new float[Footprint.Strips];

    public float[] VolumeWeights { get; } = new float[Footprint.Strips];

    /// <summary>How well a surveyed height fits the ground under one footprint.</summary>
    public double HeightErrorM => Elementary.Hypot(surveyErrorM, 0.015 + 0.003 * heightM);

    public double SurveyErrorM => surveyErrorM;

    public void Aim(Footprint footprint, double fall, double fallError)
    {
        Footprint = footprint;
        Fall = fall;
        FallError = fallError;
        double volumeFall = Elementary.Clamp(fall, 0, MostVolumeFall);
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double tilt = Elementary.Clamp(footprint.TiltsRad[strip], -MostTiltRad, MostTiltRad);
            SurfaceWeights[strip] = (float)(footprint.Weights[strip] * (fall == 0 ? 1 : Elementary.Exp(-fall * tilt)));
            VolumeWeights[strip] = (float)(footprint.Weights[strip] * (fall == 0 ? 1 : Elementary.Exp(-volumeFall * tilt)));
        }
    }

    /// <summary>What takes the power of a surface's echo to its σ⁰.</summary>
    public double Sigma0PerPower(double depthM) => antenna.Spreading(SurfaceRangeM(depthM)) * Footprint.CosIncidence;

    public double SurfaceRangeM(double depthM) => (heightM - depthM) / Footprint.CosIncidence;

    /// <summary>A σ⁰ that falls with angle moves the echo's weight nearer. This is how much higher a surface then seems.</summary>
    public double DepthPerFall(double depthM) =>
        (heightM - depthM) * Footprint.TiltVariance * Elementary.Sin(Footprint.IncidenceRad) / Footprint.CosIncidence;

    /// <summary>The standard error of the range at which the ground's echo is expected.</summary>
    public double GroundErrorM(double depthM) =>
        Elementary.Hypot(
            IndexError * Elementary.Max(0, depthM),
            Elementary.Hypot(HeightErrorM, FallError * DepthPerFall(depthM / 2)) / Footprint.CosIncidence
        );

    /// <summary>The farthest range of the ground's echo. Snow slows the wave, but also bends it towards the vertical.</summary>
    public double GroundFarEdgeM(double depthM) =>
        depthM <= 0
            ? Footprint.FarEdgeM(heightM - depthM, 0)
            : Elementary.Max(Footprint.FarEdgeM(heightM, 0), Footprint.FarEdgeM(heightM - depthM, depthM))
                + 2 * IndexError * depthM;
}

using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Gating;

/// <summary>
/// Where a band's gate lies: from before the near edge of the surface's footprint to the far edge of the ground's.
/// </summary>
internal sealed class GatePlacement(ScatterometerSetup setup)
{
    private const double MarginCells = 2.5;

    // Some range must stay outside the gate, to measure the noise in.
    private const double MostOfRange = 0.9;

    public double SurfaceM { get; private set; }

    public double StartM { get; private set; }

    public double StopM { get; private set; }

    public int Bins { get; private set; }

    public void Place(LookSweeps look, double surfaceM, Footprint footprint, RangeProfile axis)
    {
        double marginM = MarginCells * axis.CellM;
        SurfaceM = surfaceM;
        StartM = look.GateStartM > 0 ? look.GateStartM : footprint.NearEdgeM(surfaceM) - marginM;
        double stopM =
            look.GateStopM > 0 ? look.GateStopM
            : setup.GateDepthM > 0 ? surfaceM + setup.GateDepthM
            : GroundFarEdgeM(footprint) + marginM;
        Bins = Elementary.Clamp(Elementary.Round((stopM - StartM) / axis.BinM) + 1, 1, (int)(MostOfRange * axis.Bins));
        StopM = StartM + (Bins - 1) * axis.BinM;
    }

    /// <summary>
    /// Snow slows the wave but bends it towards the vertical, so the ground may seem nearer or farther than it is.
    /// </summary>
    private double GroundFarEdgeM(Footprint footprint)
    {
        double depthM = Elementary.Max(0, setup.HeightM - SurfaceM * footprint.CosIncidence),
            cosine = footprint.CosFarIncidence;
        double refractedCosine = Elementary.Sqrt(1 - (1 - cosine * cosine) / setup.SnowPermittivity);
        return footprint.FarEdgeM(SurfaceM) + depthM * Elementary.Max(1 / cosine, setup.SnowIndex / refractedCosine);
    }
}

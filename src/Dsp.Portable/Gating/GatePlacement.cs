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

    /// <summary>Where the gate would stop if nobody had set it.</summary>
    public double BeyondGroundM { get; private set; }

    public int Bins { get; private set; }

    /// <summary>The end bins reach this far beyond the gate's ends.</summary>
    public double HalfBinM { get; private set; }

    /// <param name="look">May set either end by hand.</param>
    /// <param name="surfaceM">The range of the surface along boresight.</param>
    /// <param name="nearM">Where the surface's echo begins.</param>
    /// <param name="farM">Where the ground's echo ends.</param>
    /// <param name="axis">Of the band.</param>
    public void Place(LookSweeps look, double surfaceM, double nearM, double farM, RangeProfile axis)
    {
        double marginM = MarginCells * axis.CellM;
        SurfaceM = surfaceM;
        HalfBinM = axis.BinM / 2;
        BeyondGroundM = farM + marginM;
        StartM = look.GateStartM > 0 ? look.GateStartM : nearM - marginM;
        double stopM =
            look.GateStopM > 0 ? look.GateStopM
            : setup.GateDepthM > 0 ? surfaceM + setup.GateDepthM
            : BeyondGroundM;
        Bins = Elementary.Clamp(Elementary.Round((stopM - StartM) / axis.BinM) + 1, 1, (int)(MostOfRange * axis.Bins));
        StopM = StartM + (Bins - 1) * axis.BinM;
    }
}

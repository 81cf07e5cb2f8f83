using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>What one look, measured alone, has to tell the other looks of its scan.</summary>
public sealed class LookSummary
{
    private const Doubts Misleading =
        Doubts.EchoMisfit | Doubts.SurfaceBelowGround | Doubts.ClutterInGate | Doubts.CoherentEchoRemoved;

    internal double IncidenceRad { get; private set; }

    /// <summary>For each channel, σ⁰ from afar summed over the bands; 0 where it says nothing of the law of angle.</summary>
    internal double[] Levels { get; } = new double[Sweep.Polarisations];

    /// <summary>The variance of the logarithm of each of <see cref="Levels"/>.</summary>
    internal double[] LevelVariances { get; } = new double[Sweep.Polarisations];

    internal bool HasDepth { get; private set; }

    internal double DepthM { get; private set; }

    internal double DepthErrorM { get; private set; }

    internal double DepthPerFall { get; private set; }

    /// <summary>Overwrites this with a look that was measured without advice.</summary>
    public void Take(LookResult look)
    {
        Doubts doubts = Doubts.None;
        foreach (BandResult band in look.Bands)
            doubts |= band.Doubts;
        IncidenceRad = look.LocalIncidenceRad;
        HasDepth = look.IsTracked && (doubts & Misleading) == 0;
        DepthM = (look.SnowDepthLowM + look.SnowDepthHighM) / 2;
        DepthErrorM = (look.SnowDepthHighM - look.SnowDepthLowM) / (2 * Depth.Deviations);
        DepthPerFall = look.DepthPerFall;
        bool isUsable = !look.IsSquare && (doubts & (Doubts.ClutterInGate | Doubts.NadirInBeam)) == 0;
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            double sum = 0,
                variance = 0;
            bool isWhole = isUsable;
            foreach (BandResult band in look.Bands)
            {
                ChannelResult channel = band[p];
                double error = (channel.Sigma0FarHigh - channel.Sigma0FarLow) / (2 * Depth.Deviations);
                isWhole &= channel.Sigma0Far > 0;
                sum += channel.Sigma0Far;
                variance += error * error;
            }

            Levels[p] = isWhole ? sum : 0;
            LevelVariances[p] = Elementary.Ratio(variance, sum * sum);
        }
    }
}

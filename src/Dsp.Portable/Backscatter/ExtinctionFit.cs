using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Fits a straight line to the logarithm of the echo, spreading undone, over ranges that hold only the volume's.</summary>
internal sealed class ExtinctionFit(GatePlacement gate, DepthResponse response, double snowIndex)
{
    private const double BlockCells = 2;
    private const int FewestBlocks = 6;
    private const double LeastSnr = 10;

    // Below this share of the peak, the decay may be that of the taper's sidelobes or of the beam's skirt.
    private const double LeastLevel = 3e-5;
    private const double LeastShareFitted = 0.05;

    // Layers of finer and coarser grains alone can make the echo fall by less than this many nepers.
    private const double LeastFall = 2;

    // The slope must be this many times its own standard error.
    private const double LeastSignificance = 8;

    /// <param name="power">Starts at the gate.</param>
    /// <param name="noise">In one bin.</param>
    /// <param name="spots">How many of the spots were independent.</param>
    /// <param name="startM">Where the last surface's echo above has ended.</param>
    /// <param name="stopM">Where the next one's begins.</param>
    /// <param name="extinctionPerM">One way, in power.</param>
    /// <returns>False unless the echo clearly decays, and does so exponentially.</returns>
    public bool TryFit(RangeProfile power, double noise, double spots, double startM, double stopM, out double extinctionPerM)
    {
        extinctionPerM = 0;
        int width = Elementary.Round(BlockCells * power.CellM / power.BinM),
            blocks = 0,
            faint = 0;
        int first = Elementary.Max(0, power.BinAt(startM + BlockCells * power.CellM)),
            end = Elementary.Min(gate.Bins, power.BinAt(stopM - BlockCells * power.CellM));
        if (end - first < FewestBlocks * width)
            return false;
        double least = width * Elementary.Max(LeastSnr * noise, LeastLevel * power[power.StrongestBin(0, gate.Bins - 1)]);
        double sumX = 0,
            sumY = 0,
            sumXx = 0,
            sumXy = 0,
            sumYy = 0,
            fitted = 0,
            whole = 0,
            lastX = 0;
        for (int bin = 0; bin < gate.Bins; bin++)
            whole += power[bin] - noise;
        for (int block = first; block + width <= end && faint < 3 && whole > 0; block += width)
        {
            double plain = 0,
                weighted = 0;
            for (int bin = block; bin < block + width; bin++)
            {
                plain += power[bin] - noise;
                weighted += response.WeightAt(power.RangeM(bin), true) * (power[bin] - noise);
            }

            faint = plain > least ? 0 : faint + 1;
            if (weighted <= 0 || plain < least / LeastSnr)
                continue;
            double x = lastX = (block - first) * power.BinM / snowIndex,
                y = Elementary.Log(weighted / whole);
            sumX += x;
            sumY += y;
            sumXx += x * x;
            sumXy += x * y;
            sumYy += y * y;
            fitted += plain;
            blocks++;
        }

        if (blocks < FewestBlocks || fitted < LeastShareFitted * whole)
            return false;
        double spread = sumXx - sumX * sumX / blocks,
            slope = (sumXy - sumX * sumY / blocks) / spread;
        double scatter = (sumYy - sumY * sumY / blocks - slope * slope * spread) / (blocks - 2);
        extinctionPerM = -slope / 2;
        return -slope * lastX > LeastFall
            && slope * slope * spread > LeastSignificance * LeastSignificance * scatter
            && scatter < 0.1 + 3 / spots;
    }
}

using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>
/// Undoes the spreading below the surface, for σ⁰ as seen from afar and for the extinction (Baumgartner et al. 2002).
/// </summary>
internal sealed class DepthResponse(ScatterometerSetup setup, GatePlacement gate, Footprint footprint, int mostBins)
{
    private const double BlockCells = 2;
    private const int FewestBlocks = 6;
    private const double LeastSnr = 10;

    // Below this share of the peak, the decay may be that of the taper's sidelobes or of the beam's skirt.
    private const double LeastLevel = 3e-5;
    private const double LeastShareBelow = 0.05;

    private readonly float[] _weights = new float[mostBins];
    private double _weightSum;
    private double _surfaceShare;

    /// <param name="axis">Starts at the gate.</param>
    /// <param name="shares">The share of a surface's echo in each bin of the gate.</param>
    public void Begin(RangeProfile axis, float[] shares)
    {
        double index = setup.SnowIndex;
        _weightSum = _surfaceShare = 0;
        for (int bin = 0; bin < gate.Bins; bin++)
        {
            double depthM = axis.RangeM(bin) - gate.SurfaceM;
            _weights[bin] = (float)setup.Antenna.SpreadingBelow(gate.SurfaceM, depthM, index, footprint.CosIncidence);
            _weightSum += _weights[bin];
            _surfaceShare += _weights[bin] * shares[bin];
        }
    }

    /// <returns>The weighted power, on the scale of the whole footprint; 0 if the weights bring up too much noise.</returns>
    public double FarPower(RangeProfile power, double noise)
    {
        double sum = -noise * _weightSum;
        for (int bin = 0; bin < gate.Bins; bin++)
            sum += _weights[bin] * power[bin];
        return sum > 2 * noise * _weightSum ? Elementary.Ratio(sum, _surfaceShare) : 0;
    }

    /// <summary>Fits a straight line to the logarithm of the weighted power beyond the surface's own footprint.</summary>
    /// <returns>False unless the echo clearly decays, and does so exponentially.</returns>
    public bool TryFitExtinction(RangeProfile power, double noise, double spots, out double extinctionPerM)
    {
        extinctionPerM = 0;
        int width = Elementary.Round(BlockCells * power.CellM / power.BinM),
            blocks = 0,
            faint = 0;
        int first = Elementary.Max(0, power.BinAt(footprint.FarEdgeM(gate.SurfaceM) + BlockCells * power.CellM));
        double least = width * Elementary.Max(LeastSnr * noise, LeastLevel * power[power.StrongestBin(0, gate.Bins - 1)]);
        double sumX = 0,
            sumY = 0,
            sumXx = 0,
            sumXy = 0,
            sumYy = 0,
            below = 0,
            whole = 0;
        for (int bin = 0; bin < gate.Bins; bin++)
            whole += power[bin] - noise;
        for (int block = first; block + width <= gate.Bins && faint < 3; block += width)
        {
            double plain = 0,
                weighted = 0;
            for (int bin = block; bin < block + width; bin++)
            {
                plain += power[bin] - noise;
                weighted += _weights[bin] * (power[bin] - noise);
            }

            faint = plain > least ? 0 : faint + 1;
            if (weighted <= 0 || plain < least / LeastSnr)
                continue;
            double x = (block - first) * power.BinM / setup.SnowIndex,
                y = Elementary.Log(weighted / whole);
            sumX += x;
            sumY += y;
            sumXx += x * x;
            sumXy += x * y;
            sumYy += y * y;
            below += plain;
            blocks++;
        }

        if (blocks < FewestBlocks || below < LeastShareBelow * whole)
            return false;
        double spread = sumXx - sumX * sumX / blocks,
            slope = (sumXy - sumX * sumY / blocks) / spread;
        double scatter = (sumYy - sumY * sumY / blocks - slope * slope * spread) / (blocks - 2);
        extinctionPerM = -slope / 2;
        return slope < 0 && slope * slope * spread > 16 * scatter && scatter < 0.1 + 3 / spots;
    }
}

using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>
/// Undoes the spreading below the surface by range alone (Baumgartner et al. 2002). It needs no model of the pack, so it serves
/// for deep firn, at nadir, and under a gate that was set by hand.
/// </summary>
internal sealed class DepthResponse(GatePlacement gate, View view, Depth depth)
{
    private double AirM => view.HeightM - depth.ValueM;

    /// <summary>A surface's gated echo, where that of one lone horn with no gate and an even σ⁰ is 1.</summary>
    /// <param name="cellM">The resolution, over which the gate's ends are blurred.</param>
    /// <param name="ungated">The same with no gate.</param>
    public double SurfaceShare(double cellM, out double ungated)
    {
        Footprint footprint = view.Footprint;
        double gated = ungated = 0;
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double weight = view.SurfaceWeights[strip] * footprint.Overlap(strip, AirM, 0),
                rangeM = footprint.RangeM(strip, AirM, 0);
            double widthM = Elementary.Hypot(footprint.SpanM(strip, AirM, 0), 2 * cellM);
            double insideM =
                Elementary.Min(gate.StopM + gate.HalfBinM, rangeM + widthM / 2)
                - Elementary.Max(gate.StartM - gate.HalfBinM, rangeM - widthM / 2);
            ungated += weight;
            gated += weight * Elementary.Max(0, insideM) / widthM;
        }

        return gated;
    }

    /// <summary>The gated power, with each range weighted as if it lay on boresight, over the same sum for a surface.</summary>
    /// <param name="power">Starts at the gate.</param>
    /// <param name="noise">In one bin.</param>
    /// <param name="isFromAfar">False undoes only what two horns lose, which lessens with range.</param>
    /// <returns>0 if the weights bring up too much noise.</returns>
    public double WeightedPower(RangeProfile power, double noise, bool isFromAfar)
    {
        Footprint footprint = view.Footprint;
        double sum = 0,
            weights = 0,
            surface = 0;
        for (int bin = 0; bin < gate.Bins; bin++)
        {
            double weight = WeightAt(power.RangeM(bin), isFromAfar);
            sum += weight * (power[bin] - noise);
            weights += weight;
        }

        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double rangeM = footprint.RangeM(strip, AirM, 0);
            if (rangeM < gate.StopM)
                surface += view.SurfaceWeights[strip] * footprint.Overlap(strip, AirM, 0) * WeightAt(rangeM, isFromAfar);
        }

        return sum > (isFromAfar ? 2 * noise * weights : 0) ? Elementary.Ratio(sum, surface) : 0;
    }

    public double WeightAt(double rangeM, bool isFromAfar)
    {
        Footprint footprint = view.Footprint;
        double belowM = Elementary.Max(-AirM / 2, (rangeM - gate.SurfaceM) / footprint.Delay(Footprint.Boresight));
        return (isFromAfar ? footprint.SpreadingBelow(Footprint.Boresight, AirM, belowM) : 1)
            / footprint.Overlap(Footprint.Boresight, AirM, belowM);
    }

    /// <summary>What takes an echo from some range to σ⁰ from afar, had the snow another depth.</summary>
    public double FarScale(double rangeM, double depthM)
    {
        Footprint footprint = view.Footprint;
        double belowM = Elementary.Max(0, rangeM - view.SurfaceRangeM(depthM)) / footprint.Delay(Footprint.Boresight);
        return view.Sigma0PerPower(depthM) * footprint.SpreadingBelow(Footprint.Boresight, view.HeightM - depthM, belowM);
    }
}

using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Takes one channel's gated echo to σ⁰, from near and from afar, and puts into their intervals what is not known.</summary>
internal sealed class ChannelEstimator(GatePlacement gate, SurfaceFinder surface, DepthResponse response)
{
    // How much of the echo that was put down to the mirror below may have been the snow's, or the other way round.
    private const double MirrorError = 0.3;

    private readonly View _view = surface.View;
    private readonly Depth _depth = surface.Depth;
    private readonly EchoSplit _split = surface.Split;

    /// <summary>The share of the last channel's echo that came from straight below, and was left out.</summary>
    public double MirrorShare { get; private set; }

    /// <summary>What takes one spot's gated power to σ⁰, if it is all a surface's.</summary>
    public double SurfaceSigma0PerPower(double cellM) =>
        Elementary.Ratio(_view.Sigma0PerPower(_depth.ValueM), response.SurfaceShare(cellM, out _));

    /// <summary>Sets the values, for a view that has been aimed at the channel.</summary>
    /// <param name="p">The channel.</param>
    /// <param name="power">Summed over the spots, from the gate's start.</param>
    /// <param name="noise">In one bin.</param>
    /// <param name="signal">The gated power less the noise.</param>
    /// <param name="spots">The look's spots.</param>
    /// <param name="isModelled">Whether the gate holds the pack and the ground, whole and with nothing else.</param>
    /// <param name="channel">Has been cleared.</param>
    public void Estimate(
        int p,
        RangeProfile power,
        double noise,
        double signal,
        KeptSpots spots,
        bool isModelled,
        ChannelResult channel
    )
    {
        double scale = _view.Sigma0PerPower(_depth.ValueM) / spots.Freedom;
        int bins = Elementary.Clamp(power.BinAt(gate.BeyondGroundM) + 1, 1, gate.Bins);
        MirrorShare = 0;
        if (isModelled && _split.TrySplit(power, bins, noise, spots, _depth, p is Sweep.Vv or Sweep.Hh))
        {
            MirrorShare = _split.MirrorShare;
            channel.Sigma0 = _split.Near;
            channel.Sigma0Far = _split.Far;
            channel.Sigma0Snow = _split.Snow;
            channel.Sigma0Ground = _split.Ground;
            channel.Scale(signal * scale);
            return;
        }

        double share = response.SurfaceShare(power.CellM, out _),
            near = _view.Footprint.BaselineM > 0 ? response.WeightedPower(power, noise, false) : 0;
        channel.Sigma0 = near > 0 ? near : Elementary.Ratio(signal, share);
        channel.Sigma0Far = response.WeightedPower(power, noise, true);
        channel.Scale(scale);
    }

    /// <summary>Sets the intervals.</summary>
    /// <param name="low">The lower end of the interval of speckle and noise alone, over the value.</param>
    /// <param name="high">Its upper end.</param>
    /// <param name="power">Summed over the spots, from the gate's start.</param>
    /// <param name="channel">Has its values.</param>
    public void Bound(double low, double high, RangeProfile power, ChannelResult channel)
    {
        // A σ⁰ that falls by f across a beam of angular variance v adds exp(f²·v/2) to the echo.
        double law = _view.FallError * _view.Footprint.TiltVariance * Elementary.Hypot(_view.Fall, _view.FallError / 2);
        double more = Depth.Deviations * Elementary.Hypot(law, MirrorError * MirrorShare / (1 - 0.9 * MirrorShare));
        double below = Elementary.Hypot(Elementary.Log(low), more),
            above = Elementary.Hypot(Elementary.Log(high), more);

        double near = _view.Sigma0PerPower(_depth.ValueM);
        double deeper = Elementary.Log(_view.Sigma0PerPower(_depth.HighM) / near),
            shallower = Elementary.Log(_view.Sigma0PerPower(_depth.LowM) / near);
        channel.Sigma0Low = channel.Sigma0 * Elementary.Exp(-Elementary.Hypot(below, deeper)) * (low > 0 ? 1 : 0);
        channel.Sigma0High = channel.Sigma0 * Elementary.Exp(Elementary.Hypot(above, shallower));
        if (_depth.IsPack || !_depth.IsSeen)
        {
            // The echo stays at its range whatever the depth; only the share of its path that lies in snow changes.
            double rangeM = power.RangeM(power.StrongestBin(0, gate.Bins - 1)),
                far = response.FarScale(rangeM, _depth.ValueM);
            deeper = Elementary.Log(response.FarScale(rangeM, _depth.HighM) / far);
            shallower = Elementary.Log(response.FarScale(rangeM, _depth.LowM) / far);
        }

        channel.Sigma0FarLow = channel.Sigma0Far * Elementary.Exp(-Elementary.Hypot(below, deeper)) * (low > 0 ? 1 : 0);
        channel.Sigma0FarHigh = channel.Sigma0Far * Elementary.Exp(Elementary.Hypot(above, shallower));
    }
}

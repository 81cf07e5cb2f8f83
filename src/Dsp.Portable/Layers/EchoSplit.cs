using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Layers;

/// <summary>
/// Shares one channel's gated echo among the parts of the pack, once the depth is known. Each figure is what one unit of gated
/// power stands for, so the fit decides only the shares, and the measured power keeps its own statistics.
/// </summary>
internal sealed class EchoSplit(View view, EchoWindow window, PackShapes parts, PackFit fit)
{
    // Less of a part than this in the gate is too little to scale up.
    private const double LeastGatedShare = 0.02;

    // A part is given if no more than this share of it lies where the other is the stronger, or could be the other's.
    private const double MostHiddenShare = 0.35,
        MostConfusedShare = 0.25;

    private const double LeastApartWidths = 1.5;

    private readonly float[] _snow = new float[EchoWindow.MostBins];
    private readonly float[] _ground = new float[EchoWindow.MostBins];

    /// <summary>What a pencil beam would see from the antenna.</summary>
    public double Near { get; private set; }

    public double Far { get; private set; }

    /// <summary>The snow's part of <see cref="Far"/>, or 0 if it cannot be told.</summary>
    public double Snow { get; private set; }

    public double Ground { get; private set; }

    /// <summary>The share of the power that came from straight below, and is left out.</summary>
    public double MirrorShare { get; private set; }

    /// <param name="power">Starts at the gate.</param>
    /// <param name="bins">How much of the gate to take.</param>
    /// <param name="noise">In one bin.</param>
    /// <param name="spots">The look's spots.</param>
    /// <param name="depth">As found over all bands.</param>
    /// <param name="isCoPolar">A mirror keeps the polarisation.</param>
    /// <returns>False if there is too little echo to share.</returns>
    public bool TrySplit(RangeProfile power, int bins, double noise, Clutter.KeptSpots spots, Depth depth, bool isCoPolar)
    {
        window.Place(power, 0, bins);
        if (!window.Load(noise, spots.Freedom, spots.NoiseSweeps, null))
            return false;
        parts.Prepare(spots.Freedom);
        parts.HasUnderground = false;
        parts.PaintSurface(depth.ValueM);
        if (isCoPolar)
            parts.AddSurfaceMirror(depth.ValueM);
        if (depth.IsPack)
            parts.AddPack(depth.ValueM);
        fit.Fit();
        if (!TryShare())
            return false;

        if (!depth.IsSeen || depth.IsMisfit || !IsGroundApart(depth.LowM))
            Snow = Ground = 0;
        else if (depth.IsPack)
            WithholdWhatIsConfused();
        return true;
    }

    /// <summary>Under snow thinner than the ground's echo is wide, either could be taken for the other.</summary>
    private bool IsGroundApart(double depthM)
    {
        Footprint footprint = view.Footprint;
        double widthM = Elementary.Hypot(footprint.WidthM(view.HeightM, 0), Pulse.WidthCells * window.CellM);
        return depthM > view.HeightErrorM && depthM * footprint.Delay(Footprint.Boresight) > LeastApartWidths * widthM;
    }

    private bool TryShare()
    {
        double whole = 0,
            mirrors = 0;
        Near = Snow = Ground = 0;
        for (int bin = 0; bin < window.Count; bin++)
            _snow[bin] = _ground[bin] = 0;
        for (int part = 0; part < PackShapes.Count; part++)
        {
            double weight = fit.WeightOf(part),
                gated = 0,
                taken = 0;
            float[] shape = parts.Shapes[part],
                sums = part < PackShapes.FirstGround ? _snow : _ground;
            for (int bin = 0; weight > 0 && bin < window.Count; bin++)
            {
                double floor = window.Floor[bin];
                gated += shape[bin];
                taken += weight * shape[bin] * Elementary.Max(0, window.Signal[bin] + floor) / (fit.Model[bin] + floor);
                sums[bin] += (float)(weight * shape[bin]);
            }

            whole += taken;
            if (part >= PackShapes.SurfaceMirror)
            {
                mirrors += taken;
                continue;
            }

            double far = taken / Elementary.Max(gated, LeastGatedShare * parts.NearShares[part] + 1e-9);
            Near += far * parts.NearShares[part];
            Snow += part < PackShapes.FirstGround ? far : 0;
            Ground += part < PackShapes.FirstGround ? 0 : far;
        }

        if (Near <= 1e-3 * whole)
            return false;
        Near /= whole;
        Snow /= whole;
        Ground /= whole;
        Far = Snow + Ground;
        MirrorShare = mirrors / whole;
        return true;
    }

    private void WithholdWhatIsConfused()
    {
        double snow = 0,
            ground = 0,
            hiddenSnow = 0,
            hiddenGround = 0,
            overlap = 0;
        for (int bin = 0; bin < window.Count; bin++)
        {
            double both = _snow[bin] + _ground[bin] + window.Floor[bin];
            snow += _snow[bin];
            ground += _ground[bin];
            hiddenSnow += _snow[bin] * (1 - _snow[bin] / both);
            hiddenGround += _ground[bin] * (1 - _ground[bin] / both);
            overlap += _snow[bin] * _ground[bin] / both;
        }

        bool isSnowClear = hiddenSnow < MostHiddenShare * snow;

        // Snow at the foot of the pack echoes with the ground, and may be more or less than the fit has it.
        if (hiddenGround > MostHiddenShare * ground || snow / PackShapes.Slabs + overlap > MostConfusedShare * ground * 2)
            Ground = 0;
        if (!isSnowClear)
            Snow = 0;
    }
}

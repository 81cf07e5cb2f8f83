using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Layers;

/// <summary>Picks the snow's top and foot out of a look that sees each of them as a mirror: the first peak, and the last.</summary>
internal sealed class NadirPeaks(SceneSurvey survey, EchoSamples samples, View view)
{
    // The taper's first sidelobe is 31 dB down, and those beyond 41 dB. Two can add up in phase.
    private const double NearSidelobe = 3e-3,
        FarSidelobe = 4e-4,
        SidelobeCells = 3.2;

    // Echoes nearer to each other than this pull on each other's place.
    public const double ResolvedCells = 2.6;

    // Snow of 650 kg/m³. Whatever comes later than the ground would under that has bounced twice.
    private const double DensestIndex = 1.55;

    // Snow of 120 kg/m³.
    private const double LightestIndex = 1.1;

    // The ground's echo must stand clear of the snow above it, and be no mere ripple behind a stronger one.
    private const double LeastOverVolume = 4,
        LeastOfStrongest = 0.02,
        LeastOfSurface = 2e-3;

    // Light snow this thin cannot be parted from a crust under it, which shows only by being bright.
    private const double DustingCells = 0.4,
        IcyOverPack = 1.3;

    private const double ErrorCells = 0.012,
        VolumeEdgeCells = 0.3,
        HiddenCrustCells = 0.03;

    // A rough surface's σ⁰ falls away from nadir by an unknown law, so its echo is less late than an even one would be.
    private const double LateShare = 0.88,
        LateShareError = 0.12;

    private readonly RangeProfile _echo = survey.Echo;
    private readonly MergedEchoes _merged = new(survey, samples);
    private KeptSpots _spots = null!;
    private double _independent;

    private double CellBins => _echo.CellM / _echo.BinM;

    /// <returns>False unless the surface's echo stands by itself, well above the ground.</returns>
    public bool TryFind(double mostDepthM, KeptSpots spots, double independent, Depth depth, NadirRanges ranges)
    {
        _spots = spots;
        _independent = independent;
        double heightM = view.HeightM;
        int first = _echo.BinAt(heightM - mostDepthM - _echo.CellM),
            last = Elementary.Min(_echo.BinAt(heightM + (DensestIndex - 1) * mostDepthM + _echo.CellM), first + _echo.Bins - 1);
        int top = first;
        while (top <= last && !IsEcho(top, first, last))
            top++;
        if (top > last || _echo.RangeM(top) > heightM - _echo.CellM)
            return false;

        // A peak that rises slowly is the volume's, unless a mirror lies on its flank.
        _merged.Resolve(spots, top, MeanDelayM(_echo.RangeM(top), 0));
        bool hasLayer = _merged.TryFindFirst(),
            risesSlowly = Widening(top, -1) > 0.25;
        if (risesSlowly && !(hasLayer && _merged.MayBeMirror))
            return false;

        ranges.SurfaceM = Locate(top, _echo.RangeM(top), 0, out double errorM);
        double power = _echo[top];
        if (hasLayer && IsLayerBetter(ranges.SurfaceM, ref errorM, _echo.RangeM(top), 0))
        {
            ranges.SurfaceM = LayerM(_echo.RangeM(top), 0);
            power = _merged.Power;
        }

        if (risesSlowly && !_merged.IsMirror)
            errorM = Elementary.Hypot(errorM, VolumeEdgeCells * _echo.CellM);
        ranges.SurfaceErrorM = errorM;
        double depthM = heightM - ranges.SurfaceM;
        if (depthM > mostDepthM + _echo.CellM || ranges.SurfaceM < _echo.CellM)
            return false;
        errorM = Elementary.Hypot(errorM, view.SurveyErrorM);
        double faintLeadM = hasLayer ? _merged.FaintLeadM : 0,
            highM = depthM + Depth.Deviations * errorM;
        FindGround(top, power, depthM, ranges);
        if (ranges.HasBoth && IsIcy(power, depthM, ranges))
        {
            double hiddenM = Elementary.Max(faintLeadM, DustingCells * _echo.CellM);
            highM = Elementary.Max(highM, depthM + errorM + hiddenM);
            ranges.SurfaceErrorM = Elementary.Hypot(ranges.SurfaceErrorM, hiddenM / 2);
        }

        depth.Set(depthM, depthM - Depth.Deviations * errorM, highM);
        depth.IsSeen = true;
        return true;
    }

    /// <summary>Whether the first echo is too bright for snow as dense as the pack, and so may be a crust's under a little more.</summary>
    private bool IsIcy(double power, double depthM, NadirRanges ranges)
    {
        double index = Elementary.Max(LightestIndex, Elementary.Ratio(ranges.GroundM - ranges.SurfaceM, depthM)),
            fresnel = (index - 1) / (index + 1);
        double sigma0 = power * Pulse.AreaCells * CellBins * view.Sigma0PerPower(depthM);
        return IcyOverPack * fresnel * fresnel < Elementary.Ratio(sigma0, view.Footprint.MirrorSigma0);
    }

    private void FindGround(int top, double surfacePower, double depthM, NadirRanges ranges)
    {
        int first = _echo.BinAt(Elementary.Max(view.HeightM, ranges.SurfaceM + 2 * _echo.CellM)),
            foot = _echo.BinAt(ranges.SurfaceM + DensestIndex * depthM + _echo.CellM / 2);
        int last = foot;
        double least = Elementary.Max(LeastOfStrongest * _echo[_echo.StrongestBin(first, last)], LeastOfSurface * _echo[top]);
        while (foot >= first && !(_echo[foot] > least && IsEcho(foot, top, last)))
            foot--;
        if (foot < first)
            return;

        // The last echo must end as a surface's does. One that fades slowly is the snow's own.
        double volume = _echo[top];
        for (int bin = top; bin < foot; bin++)
            volume = Elementary.Min(volume, _echo[bin]);
        double after = survey.Signal(
            foot + Elementary.Round(2 * CellBins + 3 * MeanDelayM(ranges.SurfaceM, depthM) / _echo.BinM)
        );
        if (_echo[foot] < LeastOverVolume * Elementary.Max(volume, after))
            return;

        ranges.HasBoth = true;
        ranges.GroundM = Locate(foot, ranges.SurfaceM, depthM, out double errorM);
        _merged.Resolve(_spots, foot, MeanDelayM(ranges.SurfaceM, depthM));
        bool hasLayer = _merged.TryFindLast(ranges.SurfaceM + _echo.CellM, _echo.RangeM(last)),
            isOutshone = false;
        if (hasLayer && IsLayerBetter(ranges.GroundM, ref errorM, ranges.SurfaceM, depthM))
        {
            double laterM = LayerM(ranges.SurfaceM, depthM) - ranges.GroundM;
            isOutshone = _merged.IsOutshone || _echo.CellM < laterM;

            // A fainter echo behind the peak may be the soil's, and a peak behind the last layer may be a layer after all.
            if (isOutshone || laterM < -_echo.CellM / 2)
                errorM = Elementary.Hypot(errorM, laterM / Depth.Deviations);
            ranges.GroundM += laterM;
        }

        // A crust within a third of a cell of the ground cannot be seen. It may echo like the surface, so a fainter ground moves more.
        double crustCells = HiddenCrustCells * Elementary.Sqrt(Elementary.Min(1, _echo[top] / _echo[foot]));
        ranges.GroundErrorM = Elementary.Hypot(errorM, crustCells * _echo.CellM);
        ranges.GroundOverSurface = _echo[foot] / surfacePower;
        ranges.IsGroundCrowded =
            isOutshone
            || Widening(foot, -1) > 0.3
            || Neighbour(foot, ResolvedCells) > 0.1
            || HasStrongerRival(foot, top, depthM, ranges.SurfaceM);
    }

    /// <summary>Whether an earlier echo would do as the ground's, with this one from under it, as in frozen soil.</summary>
    private bool HasStrongerRival(int foot, int top, double depthM, double surfaceM)
    {
        for (int bin = _echo.BinAt(surfaceM + LightestIndex * depthM); bin < foot; bin++)
        {
            if (_echo[foot] < _echo[bin] && IsEcho(bin, top, foot))
                return true;
        }

        return false;
    }

    /// <summary>Whether a bin is a peak that neither noise nor a sidelobe of the echoes between two bins explains.</summary>
    private bool IsEcho(int bin, int first, int last)
    {
        if (!_echo.IsPeak(bin) || survey.Signal(bin) <= survey.LeastClearSignal)
            return false;
        int near = Elementary.Ceiling(SidelobeCells * CellBins);
        return _echo[bin] > NearSidelobe * _echo[_echo.StrongestBin(bin - near, bin + near)]
            && _echo[bin] > FarSidelobe * _echo[_echo.StrongestBin(first, last)];
    }

    /// <summary>The range of a layer from its peak. What differs from spot to spot comes from the whole beam, and so is late.</summary>
    private double Locate(int bin, double airM, double depthM, out double errorM)
    {
        double steady = Elementary.Ratio(survey.Steady[bin], _echo[bin]),
            diffuse = _spots.SubtractsMean
                ? 1
                : Elementary.Clamp((1 - steady) * _spots.Count / Elementary.Max(1, _spots.Count - 1), 0, 1);
        double lateM = PeakDelayM(airM, depthM),
            unknown = _spots.Count < 2 ? 0.5 : 0;
        diffuse = Elementary.Max(diffuse, unknown);
        double speckleM = lateM * Elementary.Sqrt(diffuse * (2 - diffuse) * 0.6 / _independent),
            lawM = lateM * (LateShareError * diffuse + unknown / 2);
        double noiseCells = 0.5 * Elementary.Sqrt(survey.Noise / (_echo[bin] * _spots.NoiseSweeps));

        // Whatever else lies under the peak leans it one way, and shows as a width that a lone surface would not have.
        double crowdCells = Elementary.Hypot(
            0.7 * Elementary.Max(Widening(bin, -1), Widening(bin, 1)),
            Elementary.Max(
                0.08 * Elementary.Sqrt(Neighbour(bin, SidelobeCells)),
                0.3 * Elementary.Sqrt(Elementary.Min(1, Neighbour(bin, 2.2)))
            )
        );
        errorM = Elementary.Hypot(
            Elementary.Hypot(speckleM, lawM),
            _echo.CellM * Elementary.Hypot(Elementary.Hypot(ErrorCells, noiseCells), crowdCells)
        );
        return _echo.EchoAt(bin).RangeM - LateShare * diffuse * lateM - BaselineDelayM(airM, depthM);
    }

    /// <summary>Whether to take the layer that was resolved in place of the peak. Leaves the error of the one to take.</summary>
    private bool IsLayerBetter(double peakM, ref double errorM, double airM, double depthM)
    {
        double apartM = Elementary.Abs(LayerM(airM, depthM) - peakM);
        bool isBetter = _merged.ErrorM < errorM || apartM > Elementary.Max(2 * errorM, 0.06 * _echo.CellM);
        errorM = isBetter ? Elementary.Hypot(_merged.ErrorM, 0.1 * apartM) : Elementary.Hypot(errorM, _merged.BlurM);
        return isBetter;
    }

    private double LayerM(double airM, double depthM) => _merged.RangeM - BaselineDelayM(airM, depthM);

    private double BaselineDelayM(double airM, double depthM) =>
        Elementary.Ratio(view.Footprint.BaselineM * view.Footprint.BaselineM, 8 * (airM + depthM / view.SnowIndex));

    /// <summary>By how many cells one side of a peak is wider than a surface's, 10 dB down.</summary>
    private double Widening(int bin, int side)
    {
        const double PointCells = 1.25;
        Echo peak = _echo.EchoAt(bin);
        double levelDb = peak.LevelDb - 10;
        int outer = bin + side;
        while (
            Elementary.Decibels(_echo[outer]) > levelDb
            && Elementary.Abs(outer - bin) < 2 * CellBins
            && _echo[outer] <= _echo[outer - side]
        )
            outer += side;
        double innerDb = Elementary.Decibels(_echo[outer - side]),
            outerDb = Elementary.Decibels(_echo[outer]);
        double share = Elementary.Clamp(Elementary.Ratio(innerDb - levelDb, innerDb - outerDb), 0, 1);
        double cells = side * (_echo.RangeM(outer - side + side * share) - peak.RangeM) / _echo.CellM;
        double spreadCells = (side > 0 ? 2.3 : 1) * MeanDelayM(peak.RangeM, 0) / _echo.CellM;
        return Elementary.Max(0, cells - Elementary.Hypot(PointCells, 1.5 * spreadCells));
    }

    /// <summary>The power of the strongest other peak within some cells, over this one's.</summary>
    private double Neighbour(int bin, double cells)
    {
        double strongest = 0;
        for (int reach = Elementary.Round(cells * CellBins), other = bin - reach; other <= bin + reach; other++)
        {
            if (other != bin && _echo.IsPeak(other))
                strongest = Elementary.Max(strongest, _echo[other]);
        }

        return strongest / _echo[bin];
    }

    private double MeanDelayM(double airM, double depthM) => DelayAboutM(airM, depthM, 0, 1e3);

    /// <summary>How late the peak of an evenly rough surface's echo is, by the mean shift through the taper's main lobe.</summary>
    private double PeakDelayM(double airM, double depthM)
    {
        double delayM = 0;
        for (int round = 0; round < 5; round++)
            delayM = DelayAboutM(airM, depthM, delayM, Pulse.WidthCells * _echo.CellM);
        return delayM;
    }

    private double DelayAboutM(double airM, double depthM, double aboutM, double widthM)
    {
        Footprint footprint = view.Footprint;
        double straightM = Elementary.Hypot(airM, footprint.BaselineM / 2) + view.SnowIndex * depthM,
            sum = 0,
            moment = 0;
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double delayM = footprint.RangeM(strip, airM, depthM) - straightM;

            // Sidelobes put a little power very late, which is no part of the peak.
            if (delayM > 0.25 * airM)
                break;
            double away = (delayM - aboutM) / widthM,
                weight = footprint.Weights[strip] * Elementary.Exp(-away * away / 2);
            sum += weight;
            moment += weight * delayM;
        }

        return Elementary.Max(0, Elementary.Ratio(moment, sum));
    }
}

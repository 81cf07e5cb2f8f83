using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>Finds the first or the last layer among those whose echoes lie under and beside one peak, as a crust's does.</summary>
internal sealed class MergedEchoes(SceneSurvey survey, EchoSamples samples)
{
    // Ripple that the calibration leaves gives each echo faint copies. A point must explain more than they do.
    private const double LeastOfEnergy = 2e-4,
        LeastOfStrongest = 2.5e-3;

    // Nearer points are one layer, whose echo grows or fades across the band.
    private const double ApartCells = 0.45,
        MostSplitCells = 0.25;

    // Speckle can make a rough layer's tail this much stronger than its mean, and a point stands for ranges this far before it.
    private const double TailMargin = 1.5,
        TailMarginOfOneSpot = 6,
        TailCells = 0.2;

    // Speckle is taken for a mirror this seldom.
    private const double FalseMirrors = 0.003;

    // Fewer spots than this cannot tell a mirror from speckle.
    private const int TellingSpots = 3;

    // Where two layers are found within about a cell, there may be three, and the outer one is then this far off.
    private const double CrowdCells = 0.2;

    private const double LeastErrorCells = 0.04;

    private readonly PointFit _fit = new(samples);
    private double _middleM,
        _lateCells,
        _leastPower;
    private KeptSpots _spots = null!;

    /// <summary>Of the layer that was found last.</summary>
    public double RangeM { get; private set; }

    public double ErrorM { get; private set; }

    /// <summary>The part of <see cref="ErrorM"/> that comes from layers too close to part, and so holds for the peak too.</summary>
    public double BlurM { get; private set; }

    public double Power { get; private set; }

    /// <summary>Whether its echo is surely the same in each spot.</summary>
    public bool IsMirror { get; private set; }

    /// <summary>Whether it is, or the spots are too few to deny it.</summary>
    public bool MayBeMirror { get; private set; }

    /// <summary>Whether a stronger layer lies just before it.</summary>
    public bool IsOutshone { get; private set; }

    /// <summary>How far before the first layer there is an echo too faint to trust, or 0.</summary>
    public double FaintLeadM { get; private set; }

    /// <param name="spots">Those that the survey took.</param>
    /// <param name="bin">The peak.</param>
    /// <param name="lateM">The mean delay of a rough layer's echo there.</param>
    public void Resolve(KeptSpots spots, int bin, double lateM)
    {
        _spots = spots;
        _middleM = survey.Echo.RangeM(bin);
        _lateCells = lateM / survey.Echo.CellM;
        samples.Take(spots, _middleM);
        _fit.Fit(Pulse.AreaCells * (survey.Noise + survey.LeastClearSignal) + LeastOfEnergy * samples.Energy);
        _leastPower = LeastOfStrongest * samples.Strongest;
    }

    public bool TryFindFirst()
    {
        double faintM = double.MaxValue;
        for (int first = 0; first < _fit.Count; first = LastOfLayer(first) + 1)
        {
            _fit.Select(first, LastOfLayer(first));
            if (!IsLayer())
            {
                faintM = Elementary.Min(faintM, SelectedM);
                continue;
            }

            Describe(first, 0);
            FaintLeadM = Elementary.Max(0, RangeM - faintM);
            return true;
        }

        return false;
    }

    /// <summary>Among the echoes between two ranges. What a rough layer sends late, from the beam's edge, is no layer of its own.</summary>
    public bool TryFindLast(double nearestM, double farthestM)
    {
        int found = -1;
        double layerCells = 0,
            layerPower = 0,
            diffusePower = 0,
            diffuseMoment = 0,
            tailCells = 0,
            powerBefore = 0;
        for (int first = 0; first < _fit.Count; first = LastOfLayer(first) + 1)
        {
            _fit.Select(first, LastOfLayer(first));
            if (!IsLayer() || SelectedM < nearestM || farthestM < SelectedM)
                continue;
            double behindCells = _fit.Cells - layerCells;
            if (found >= 0 && IsTail(behindCells, layerPower, diffusePower))
            {
                layerPower += _fit.Power;
                diffusePower += _fit.Power;
                diffuseMoment += _fit.Power * behindCells;
                tailCells = tailCells > 0 ? tailCells : behindCells;
                continue;
            }

            powerBefore = behindCells < NadirPeaks.ResolvedCells ? Elementary.Max(powerBefore, layerPower) : 0;
            found = first;
            tailCells = 0;
            layerCells = _fit.Cells;
            layerPower = _fit.Power;
            diffusePower = layerPower * Elementary.Max(0.02, DiffuseShare());
            diffuseMoment = OwnMoment(first, layerCells);
        }

        if (found < 0)
            return false;

        // Speckle that comes later than the layer's own would may be a rough ground's, under a smooth crust.
        double lagCells = Elementary.Max(0, Elementary.Ratio(diffuseMoment, diffusePower) - _lateCells);

        // One spot cannot show what is speckle, so what was taken for the start of a tail may be a faint ground.
        if (_spots.Count == 1)
            lagCells = Elementary.Max(lagCells, tailCells);
        Describe(found, lagCells);
        IsOutshone = layerPower < powerBefore;
        return true;
    }

    private double SelectedM => _middleM + _fit.Cells * survey.Echo.CellM;

    private int LastOfLayer(int first)
    {
        int last = first;
        while (last + 1 < _fit.Count && _fit.CellsOf(last + 1) - _fit.CellsOf(last) < ApartCells)
            last++;
        return last;
    }

    private bool IsLayer() =>
        _leastPower < (Elementary.Abs(_fit.Cells) < EchoSamples.ReachCells ? _fit.Power : _fit.Evidence)
        && !survey.IsClutter(survey.Echo.BinAt(SelectedM));

    private bool IsTail(double behindCells, double layerPower, double diffusePower)
    {
        if (IsSteady() || (_spots.Count < TellingSpots && layerPower < _fit.Power))
            return false;
        double margin = TailMargin + TailMarginOfOneSpot / _spots.Count;
        return _fit.Power < margin * (diffusePower + _fit.Power) * TailShare(behindCells);
    }

    /// <summary>The diffuse power of a layer's last point, times how far it lies behind the layer.</summary>
    private double OwnMoment(int first, double layerCells)
    {
        int last = LastOfLayer(first);

        // The powers of closer points are large, and cancel.
        if (last == first || _fit.CellsOf(last) - _fit.CellsOf(last - 1) < TailCells)
            return 0;
        _fit.Select(last, last);
        return _fit.Power * DiffuseShare() * (_fit.Cells - layerCells);
    }

    private double TailShare(double cells) => Elementary.Exp(-Elementary.Max(0, cells - TailCells) / (1.25 * _lateCells + 0.02));

    /// <summary>The mean of N spots' speckle holds more than a share s of its power with the chance (1 − s)^(N − 1).</summary>
    private bool IsSteady() =>
        (_spots.Count - 1) * Elementary.Log(Elementary.Max(1e-9, 1 - _fit.SteadyShare)) < Elementary.Log(FalseMirrors);

    private double DiffuseShare() =>
        _spots.SubtractsMean ? 1
        : _spots.Count < 2 ? 0.5
        : Elementary.Clamp((1 - _fit.SteadyShare) * _spots.Count / (_spots.Count - 1), 0, 1);

    private void Describe(int first, double lagCells)
    {
        int last = LastOfLayer(first);
        double split = Split(first, last);
        _fit.Select(first, last);
        double cellM = survey.Echo.CellM,
            diffuse = DiffuseShare(),
            cells = _fit.Cells;
        double unexplained = _fit.Residue + LeastOfEnergy * samples.Energy,
            fitCells = Elementary.Hypot(LeastErrorCells, 0.5 * Elementary.Sqrt(Elementary.Ratio(unexplained, _fit.Evidence))),
            speckleCells = _lateCells * Elementary.Sqrt(diffuse * (0.04 + 0.8 / _spots.Count));
        Power = _fit.Power;
        IsMirror = IsSteady();
        MayBeMirror = IsMirror || (_spots.Count < TellingSpots && diffuse <= 0.5);

        // The first of the points that make up a rough layer's echo is late by 0.6 of the whole echo's mean delay.
        RangeM = SelectedM - 0.6 * diffuse * _lateCells * cellM;
        double splitCells = Elementary.Min(MostSplitCells * (last - first), 2 * Elementary.Sqrt(Elementary.Ratio(split, Power)));
        BlurM = cellM * Elementary.Hypot(Elementary.Hypot(splitCells, lagCells), Crowding(first, cells));
        ErrorM = Elementary.Hypot(BlurM, cellM * Elementary.Hypot(fitCells, speckleCells));
    }

    /// <summary>The steady energy that a layer's points explain beyond what one would.</summary>
    private double Split(int first, int last)
    {
        double least = first < last ? double.MaxValue : 0;
        for (int point = first; point <= last; point++)
        {
            _fit.Select(point, point);
            least = Elementary.Min(least, _fit.Evidence * (1 - DiffuseShare()));
        }

        return least;
    }

    /// <summary>The error, in cells, that other mirrors close to a layer leave in its range.</summary>
    private double Crowding(int layer, double cells)
    {
        double most = 0;
        for (int first = 0; first < _fit.Count; first = LastOfLayer(first) + 1)
        {
            _fit.Select(first, LastOfLayer(first));
            double awayCells = _fit.Cells - cells;
            bool mayBeMirror = IsSteady() || (_spots.Count < TellingSpots && (awayCells < 0 || TailShare(awayCells) < 0.15));
            if (first == layer || !mayBeMirror || !IsLayer())
                continue;
            double strength = Elementary.Min(1, 2 * Elementary.Sqrt(Elementary.Ratio(_fit.Power, Power)));
            most = Elementary.Max(most, strength * Elementary.Clamp((1.4 - Elementary.Abs(awayCells)) / 0.6, 0, 1));
        }

        return CrowdCells * most;
    }
}

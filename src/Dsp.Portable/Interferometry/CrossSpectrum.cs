using System;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Interferometry;

/// <summary>One look times the conjugate of an earlier one, gated, and summed over the spots at each frequency of a band.</summary>
internal sealed class CrossSpectrum
{
    /// <summary>How many more independent samples the flat taper leaves than the one that σ⁰ uses.</summary>
    public const double MoreSamples = 1.6;

    // It is the band's ends that tell one cycle from the next, so only this share of it is tapered at each.
    private const double TaperedShare = 0.1;

    // A gate with sharp ends would add a bandwidth of its own, and make the wrong cycle look certain.
    private const double RampCells = 2;

    // Room before the gate, for an earlier look whose echo came sooner.
    private const double LeadM = 1;

    private readonly Scatterometer _radar;
    private readonly Kernels _kernels;
    private readonly int _p;
    private readonly Side _earlier;
    private readonly Side _later;
    private readonly Trace _nothing;
    private readonly float[] _profile;
    private readonly float[][] _flatteners;
    private float[] _flattener;
    private BandPlan _plan;
    private double _originM;
    private double _middleM;

    public CrossSpectrum(Scatterometer radar)
    {
        _radar = radar;
        _kernels = radar.Kernels;
        _p = radar.Setup.Primary;
        _plan = radar.Plans[0];
        int bins = 0,
            points = radar.Setup.Grid.Points;
        foreach (BandPlan plan in radar.Plans)
            bins = Elementary.Max(bins, plan.Fft.Size);
        _flatteners = new float[radar.Plans.Length][];
        for (int band = 0; band < _flatteners.Length; band++)
            _flatteners[band] = Flattener(radar.Setup.Bands[band].Grid.Points);
        _flattener = _flatteners[0];
        _earlier = new Side(points, bins);
        _later = new Side(points, bins);
        _nothing = new Trace(bins);
        _profile = new float[bins];
        Products = new Trace(points);
    }

    public FrequencyGrid Grid => _plan.Band.Grid;

    /// <summary>Valid over <see cref="Grid"/>.</summary>
    public Trace Products { get; }

    /// <summary>What the sum of the products would be, were the looks the same.</summary>
    public double Norm { get; private set; }

    /// <summary>The independent samples of speckle in the gate, if the spots do not overlap.</summary>
    public double Samples { get; private set; }

    public bool IsDriftCorrected { get; private set; }

    public bool TryBegin(LookSweeps earlier, LookSweeps later, int band, double startM)
    {
        if (!_radar.IsCalibrated || earlier.SpotCount != later.SpotCount || !IsUsable(earlier) || !IsUsable(later))
            return false;
        _plan = _radar.Plans[band];
        _flattener = _flatteners[band];
        _originM = startM - RampCells * Grid.RangeCellM - Elementary.Min(LeadM, Grid.UnambiguousRangeM / 10);

        // Correcting one look alone would put all its drift since the calibration into the change.
        IsDriftCorrected = Load(_earlier, earlier, earlier.Reference);
        if (Load(_later, later, IsDriftCorrected ? later.Reference : null) != IsDriftCorrected)
            IsDriftCorrected = Load(_earlier, earlier, null);
        IsDriftCorrected = IsDriftCorrected && !IsSameSweep(earlier.Reference![_p], later.Reference![_p]);
        return true;
    }

    /// <param name="startM">Of the gate in the later look.</param>
    /// <param name="stopM">Its far end.</param>
    /// <param name="shiftM">How much nearer the gate lies in the earlier look.</param>
    /// <param name="growth">How that delay grows with range, both as shares, about the middle of the last sum's echo.</param>
    public void Sum(double startM, double stopM, double shiftM, double growth)
    {
        int points = Grid.Points,
            bins = _plan.Fft.Size;
        double turnsPerM =
            -Elementary.Ratio(growth * shiftM, _middleM) * (Grid.StartHz + Grid.StopHz) / FrequencyGrid.LightSpeedMPerS;
        Shape(_later.Window, startM, stopM, 0, 0);
        Shape(_earlier.Window, startM - shiftM, stopM - shiftM, turnsPerM, _middleM - shiftM);
        Products.Clear(0, points);
        Array.Clear(_profile, 0, bins);
        double earlierPower = 0,
            laterPower = 0;
        for (int spot = 0; spot < _later.Look.SpotCount; spot++)
        {
            Gate(_earlier, spot);
            Gate(_later, spot);
            _kernels.AddPower(_profile, _later.Work, 1, bins);
            _plan.Fft.ToFrequency(_earlier.Work);
            _plan.Fft.ToFrequency(_later.Work);
            _kernels.AddProduct(Products, _later.Work, _earlier.Work, 0, points);
            earlierPower += _kernels.Power(_earlier.Work, points);
            laterPower += _kernels.Power(_later.Work, points);
        }

        Norm = Elementary.Sqrt(earlierPower * laterPower);
        double sum = 0,
            moment = 0,
            squares = 0;
        for (int bin = 0; bin < bins; bin++)
        {
            sum += _profile[bin];
            moment += (double)bin * _profile[bin];
            squares += (double)_profile[bin] * _profile[bin];
        }

        _middleM = _originM + Elementary.Ratio(moment, sum) * Grid.UnambiguousRangeM / bins;
        double cells = Elementary.Ratio(sum * sum, squares) * points * MoreSamples / (bins * Pulse.SampleCells);
        Samples = _later.Look.SpotCount * Elementary.Max(1, cells);
    }

    /// <summary>What takes the Hann taper of the band's plan to one that is flat but for its ends.</summary>
    private static float[] Flattener(int points)
    {
        float[] weights = Tapers.Hann(points);
        for (int i = 0; i < points; i++)
        {
            double fromEnd = (Elementary.Min(i, points - 1 - i) + 0.5) / points,
                sine = Elementary.SinOfTurns(Elementary.Min(1, fromEnd / TaperedShare) / 4);
            weights[i] = (float)Elementary.Ratio(sine * sine, weights[i]);
        }

        return weights;
    }

    /// <summary>One sweep of the reference that serves both looks says nothing of the time between them.</summary>
    private bool IsSameSweep(Trace one, Trace other)
    {
        for (int i = 0; i < _radar.Setup.Grid.Points; i++)
        {
            if (one.Re[i] != other.Re[i] || one.Im[i] != other.Im[i])
                return false;
        }

        return true;
    }

    private bool IsUsable(LookSweeps look)
    {
        if (look.SpotCount < (look.Sky == null ? 2 : 1) || look.SpotCount > look.Spots.Length)
            return false;
        for (int spot = 0; spot < look.SpotCount; spot++)
        {
            if (!IsUsable(look.Spots[spot]))
                return false;
        }

        return look.Sky == null || IsUsable(look.Sky);
    }

    private bool IsUsable(Sweep sweep) =>
        sweep.Grid.Matches(_radar.Setup.Grid)
        && Sweep.Holds(sweep.Channels, _p)
        && Sweep.IsSane(_kernels.Power(sweep[_p], sweep.Grid.Points));

    /// <returns>Whether the reference served.</returns>
    private bool Load(Side side, LookSweeps look, Sweep? reference)
    {
        int points = _radar.Setup.Grid.Points;
        side.Look = look;
        _radar.Drift.Follow(reference != null && reference.Grid.Matches(_radar.Setup.Grid) ? reference : null);
        _radar.Corrector.Prepare(_p, _plan, _originM);
        Trace factor = _radar.Corrector.FactorOf(_p);
        for (int i = 0; i < _flattener.Length; i++)
        {
            side.Factor.Re[i] = factor.Re[i] * _flattener[i];
            side.Factor.Im[i] = factor.Im[i] * _flattener[i];
        }

        side.Mean.Clear(0, points);
        for (int spot = 0; look.Sky == null && spot < look.SpotCount; spot++)
        {
            _kernels.AddScaled(side.Mean.Re, look.Spots[spot][_p].Re, 1f / look.SpotCount, points);
            _kernels.AddScaled(side.Mean.Im, look.Spots[spot][_p].Im, 1f / look.SpotCount, points);
        }

        return _radar.Drift.IsCorrecting;
    }

    /// <summary>A gate whose phase turns along the range, and is 0 at the pivot.</summary>
    private void Shape(Trace window, double startM, double stopM, double turnsPerM, double pivotM)
    {
        int bins = _plan.Fft.Size;
        double binM = Grid.UnambiguousRangeM / bins,
            rampM = RampCells * Grid.RangeCellM;
        window.Clear(0, bins);
        int last = Elementary.Min(bins - 1, Elementary.Ceiling((stopM + rampM - _originM) / binM));
        for (int bin = Elementary.Max(0, Elementary.Floor((startM - rampM - _originM) / binM)); bin <= last; bin++)
        {
            double rangeM = _originM + bin * binM,
                inside = Elementary.Clamp(0.5 + Elementary.Min(rangeM - startM, stopM - rangeM) / rampM, 0, 1);

            // The two transforms multiply by their size.
            window[bin] =
                (turnsPerM == 0 ? ComplexNumber.One : ComplexNumber.FromTurns(turnsPerM * (rangeM - pivotM)))
                * (inside * inside * (3 - 2 * inside) / bins);
        }
    }

    private void Gate(Side side, int spot)
    {
        Trace work = side.Work,
            clutter = side.Look.Sky == null ? side.Mean : side.Look.Sky[_p];
        _kernels.SubtractMultiply(side.Look.Spots[spot][_p], clutter, _plan.Band.FirstPoint, side.Factor, work, Grid.Points);
        _plan.Fft.ToRange(work, Grid.Points);
        _kernels.SubtractMultiply(work, _nothing, 0, side.Window, work, _plan.Fft.Size);
    }

    private sealed class Side(int points, int bins)
    {
        public LookSweeps Look { get; set; } = null!;

        public Trace Factor { get; } = new(points);

        /// <summary>Of the spots, where there is no sky sweep.</summary>
        public Trace Mean { get; } = new(points);

        public Trace Work { get; } = new(bins);

        public Trace Window { get; } = new(bins);
    }
}

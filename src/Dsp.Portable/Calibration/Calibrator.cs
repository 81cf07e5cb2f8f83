using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>Works out the system's response from one target's echo (Sarabandi and Ulaby 1990).</summary>
internal sealed class Calibrator(ScatterometerSetup setup, PointEcho point, Kernels kernels)
{
    // Below the first, the target's cross-polar echo says nothing; below the second, it fixes the gains' ratio only roughly.
    private const double LeastCrossSnrDb = 10,
        GoodCrossSnrDb = 35;

    // Mismatched cables ripple by less than this, and antennas leak less. Speckle and snow usually exceed one or the other.
    private const double DeepestNotch = 4,
        MostCrosstalkDb = -19;

    // A target further down both horns' beams than this makes the calibration hang on the pattern's exact shape.
    private const double LeastGainBetweenHorns = 0.1;

    private readonly int _points = setup.Grid.Points;
    private readonly Trace _expected = new(setup.Grid.Points);
    private readonly double[] _echoesM = new double[Sweep.Polarisations];
    private double _expectedM;
    private double _offAxisRad;

    public SystemResponse Response { get; } = new(setup.Grid, setup.Channels);

    public CalibrationQuality Quality { get; } = new(setup.Bands.Length);

    /// <summary>Where range 0 lies in a channel's raw trace.</summary>
    public double CableM(int polarisation) => _echoesM[polarisation] - _expectedM;

    public CalibrationStatus Calibrate(CalibrationTarget target, double rangeM, Sweep echo, Sweep? background)
    {
        CalibrationStatus status = Subtract(echo, background);
        if (status != CalibrationStatus.Calibrated)
            return status;

        _offAxisRad = Elementary.Atan2(setup.BaselineM / 2, rangeM);
        Expect(target, Elementary.Hypot(rangeM, setup.BaselineM / 2));
        for (int band = 0; band < setup.Bands.Length; band++)
            Quality.SetSnr(band, double.MaxValue);
        for (int p = Sweep.Vv; p <= Sweep.Hh && status == CalibrationStatus.Calibrated; p += Sweep.Hh)
        {
            if (Sweep.Holds(setup.Channels, p))
                status = MeasureCoPolar(p, rangeM, echo, background);
        }

        if (status != CalibrationStatus.Calibrated)
            return status;
        MeasureCrossPolar();
        Judge(target, rangeM, background);
        return status;
    }

    private CalibrationStatus Subtract(Sweep echo, Sweep? background)
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (!Sweep.Holds(setup.Channels, p))
                continue;
            double power = kernels.Power(echo[p], _points);
            if (!Sweep.IsSane(power) || (power == 0 && p is Sweep.Vv or Sweep.Hh))
                return CalibrationStatus.UnusableEcho;
            Response.Gains[p].CopyFrom(echo[p], 0, _points);
            if (background == null)
                continue;
            if (!Sweep.IsSane(kernels.Power(background[p], _points)))
                return CalibrationStatus.UnusableBackground;
            kernels.AddScaled(Response.Gains[p].Re, background[p].Re, -1, _points);
            kernels.AddScaled(Response.Gains[p].Im, background[p].Im, -1, _points);
        }

        return CalibrationStatus.Calibrated;
    }

    /// <summary>The target as a perfect radar would see it, through the same gate: the edge correction factor.</summary>
    private void Expect(CalibrationTarget target, double rangeM)
    {
        for (int i = 0; i < _points; i++)
        {
            double frequencyHz = setup.Grid.FrequencyHz(i);
            _expected[i] =
                target.AmplitudeM(frequencyHz)
                * (1 / setup.Antenna.Spreading(rangeM))
                * ComplexNumber.FromTurns(-2 * rangeM * frequencyHz / FrequencyGrid.LightSpeedMPerS);
        }

        point.SetWidth(rangeM, target.TrailM);
        point.Finder.Survey(_expected);
        _expectedM = point.Finder.StrongestM();
        point.Keep(_expected, _expectedM);
    }

    private CalibrationStatus MeasureCoPolar(int p, double rangeM, Sweep echo, Sweep? background)
    {
        point.Finder.Survey(Response.Gains[p]);
        CalibrationStatus status =
            background == null
                ? point.Finder.FindAlone(rangeM, out _echoesM[p])
                : point.Finder.FindChange(echo[p], background[p], out _echoesM[p]);
        if (status != CalibrationStatus.Calibrated)
            return status;

        point.Keep(Response.Gains[p], _echoesM[p]);
        for (int band = 0; band < setup.Bands.Length; band++)
            Quality.SetSnr(band, Elementary.Min(Quality.SnrDb(band), point.SnrDb(Response.Gains[p], setup.Bands[band])));
        DivideByExpected(p);
        return status;
    }

    private void MeasureCrossPolar()
    {
        int other = Sweep.Holds(setup.Channels, Sweep.Hh) ? Sweep.Hh : Sweep.Vv;
        double apartM = Elementary.Wrap(_echoesM[other] - _echoesM[setup.Primary], setup.Grid.UnambiguousRangeM);
        bool mayHaveCrosstalk = setup.Channels == Channels.All && !setup.SeparateAntennas;
        double snrDb = mayHaveCrosstalk ? double.MaxValue : double.MinValue;
        for (int p = Sweep.Vh; p <= Sweep.Hv; p++)
        {
            _echoesM[p] = _echoesM[setup.Primary] + apartM / 2;
            if (!mayHaveCrosstalk)
                continue;
            point.Finder.Survey(Response.Gains[p]);
            point.Keep(
                Response.Gains[p],
                point.Finder.StrongestM(_echoesM[p], point.HalfWidthM / 2 + Elementary.Abs(apartM) / 2)
            );
            foreach (Band band in setup.Bands)
                snrDb = Elementary.Min(snrDb, point.SnrDb(Response.Gains[p], band));
            DivideByExpected(p);
        }

        Response.HasCrosstalk = Quality.HasCrosstalk = snrDb >= LeastCrossSnrDb;
        Quality.NeedsReciprocity = snrDb < GoodCrossSnrDb && (setup.Channels & (Channels.Vh | Channels.Hv)) != 0;
        if (Response.HasCrosstalk)
            SeparateCrosstalk();
        for (int p = Sweep.Vh; p <= Sweep.Hv && !Response.HasCrosstalk; p++)
        {
            if (Sweep.Holds(setup.Channels, p))
                SystemResponse.FillCrossPolar(Response.Gains, p);
        }
    }

    /// <summary>The target is seen through X² = [[1 + C², 2C], [2C, 1 + C²]].</summary>
    private void SeparateCrosstalk()
    {
        Trace[] gains = Response.Gains;
        ComplexNumber one = ComplexNumber.One,
            root = one;
        for (int i = 0; i < _points; i++)
        {
            ComplexNumber a = gains[Sweep.Vh][i] * gains[Sweep.Hv][i] / (gains[Sweep.Vv][i] * gains[Sweep.Hh][i]);
            root = a.RootNear(root);
            ComplexNumber c = root / (one + (one - a).RootNear(one)),
                determinant = (one - c * c) * (one - c * c);
            Response.Crosstalk[i] = c;
            for (int p = 0; p < Sweep.Polarisations; p++)
                gains[p][i] *= determinant / (p is Sweep.Vv or Sweep.Hh ? one + c * c : c * 2);
        }

        double power = 0;
        foreach (Band band in setup.Bands)
            power += Response.Crosstalk[band.FirstPoint + band.Grid.Points / 2].Power;
        Quality.CrosstalkDb = Elementary.Decibels(power / setup.Bands.Length);
    }

    private void Judge(CalibrationTarget target, double rangeM, Sweep? background)
    {
        double unambiguousM = setup.Grid.UnambiguousRangeM,
            cableM = Elementary.Wrap(CableM(setup.Primary), unambiguousM);
        Quality.CableM = cableM < -setup.Grid.RangeCellM ? cableM + unambiguousM : cableM;
        Quality.LacksBackground = background == null;
        Quality.IsAtWrongRange = false;
        Quality.IsUnlikeTarget = Quality.HasCrosstalk && Quality.CrosstalkDb > MostCrosstalkDb;
        foreach (Band band in setup.Bands)
        {
            Quality.IsAtWrongRange |=
                !setup.Antenna.Reaches(band.CentreHz, rangeM)
                || (setup.Antenna.IsSpherical && rangeM < target.FarFieldM(band.CentreHz));
            for (int p = Sweep.Vv; p <= Sweep.Hh; p += Sweep.Hh)
            {
                if (!Sweep.Holds(setup.Channels, p))
                    continue;
                Quality.IsUnlikeTarget |= HasNotch(Response.Gains[p], band);
                Quality.IsAtWrongRange |= GainAtTarget(band.CentreHz, p) < LeastGainBetweenHorns;
            }
        }
    }

    /// <summary>Whether the gain falls and then rises again. The ends of the band carry no weight, and do not count.</summary>
    private static bool HasNotch(Trace gains, Band band)
    {
        double highest = 0,
            lowestSinceFall = double.MaxValue;
        int margin = band.Grid.Points / 16;
        for (int i = band.FirstPoint + margin; i < band.FirstPoint + band.Grid.Points - margin; i++)
        {
            double power = gains[i].Power;
            if (power / DeepestNotch > lowestSinceFall)
                return true;
            highest = Elementary.Max(highest, power);
            if (power < highest / DeepestNotch)
                lowestSinceFall = Elementary.Min(lowestSinceFall, power);
        }

        return false;
    }

    private void DivideByExpected(int p)
    {
        Trace trace = Response.Gains[p];
        for (int i = 0; i < _points; i++)
            trace[i] /= _expected[i] * Elementary.Sqrt(GainAtTarget(setup.Grid.FrequencyHz(i), p));
    }

    private double GainAtTarget(double frequencyHz, int p) =>
        setup.BaselineM > 0 ? Elementary.Max(1e-6, setup.Antenna.GainBetweenHorns(frequencyHz, p, _offAxisRad)) : 1;
}

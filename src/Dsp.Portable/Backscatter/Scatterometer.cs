using System;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Vectors;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Sweeps in, σ⁰ out. All buffers are taken by the constructor. One caller at a time.</summary>
/// <remarks>What can go wrong in the field is a status; a sweep that does not fit the set-up is a mistake, and throws.</remarks>
public sealed class Scatterometer
{
    private const double LeastGatedShare = 0.01;
    private const double LeastObliqueRad = Elementary.RadiansPerDegree;
    private const double MostDepthErrorM = 0.25;

    // Ground that falls away more steeply than this is not in view.
    private const double MostLocalIncidenceRad = 87 * Elementary.RadiansPerDegree;

    // The gate takes in the echo from straight below if a mirror there would add this much to σ⁰.
    private const double LeastMirrorSigma0 = 1e-4;

    // The depth is fitted again if fewer than this share of the spots turn out to be independent.
    private const double MostlyIndependent = 0.6;

    // The share of the gated power that may be missing, or be clutter, without a flag: 0.13 dB.
    private const double Tolerated = 0.03;

    private readonly Calibrator _calibrator;
    private readonly DriftTracker _drift;
    private readonly DropoutScreen _dropouts;
    private readonly BandPlan _span;
    private readonly BandPlan[] _plans;
    private readonly RangeProfile[][] _profiles;
    private readonly SceneSurvey _survey;
    private readonly SurfaceFinder _surface;
    private readonly DepthResponse _response;
    private readonly GatePlacement _gate;
    private readonly BandAverager _averager;
    private readonly BandEstimator _estimator;
    private readonly Reciprocity? _reciprocity;
    private readonly Kernels _kernels;
    private bool _isCalibrated;

    /// <summary>Takes all the buffers. On .NET nothing is allocated afterwards; nanoCLR makes garbage of structs.</summary>
    public Scatterometer(ScatterometerSetup setup)
        : this(setup, KernelChoice.Fastest()) { }

    internal Scatterometer(ScatterometerSetup setup, Kernels kernels)
    {
        setup.Validate();
        Setup = setup;
        _kernels = kernels;
        var bench = new Workbench(kernels, Fft.SizeFor(2 * setup.Grid.Points));
        var point = new PointEcho(setup.Grid, bench);
        _calibrator = new Calibrator(setup, point, kernels);
        _drift = new DriftTracker(setup, point, kernels);
        _dropouts = new DropoutScreen(setup, kernels);
        Spots = new KeptSpots(setup, kernels);

        _plans = new BandPlan[setup.Bands.Length];
        for (int band = 0; band < _plans.Length; band++)
            _plans[band] = new BandPlan(setup.Bands[band], setup.Antenna, bench);
        _span = new BandPlan(SpanOfBands(), setup.Antenna, bench);
        int bins = _span.Fft.Size;
        _profiles = ShareProfiles(bins);
        Corrector = new Corrector(setup, _calibrator.Response, _drift, kernels, bins);

        _survey = new SceneSurvey(_span, Corrector, bench);
        _surface = new SurfaceFinder(setup, _survey, new EchoSamples(_survey, Corrector, setup.Primary), kernels);
        _gate = new GatePlacement(setup);
        _averager = new BandAverager(setup, Corrector, _gate, kernels, bins);
        _response = new DepthResponse(_gate, _surface.View, _surface.Depth);
        _estimator = new BandEstimator(setup, _averager, _gate, _surface, _response, bench);
        if (Sweep.Holds(setup.Channels, Sweep.Vh) && Sweep.Holds(setup.Channels, Sweep.Hv))
            _reciprocity = new Reciprocity(_span, Corrector, bench);
        Result = new LookResult(_plans.Length, _survey.Echo);
    }

    /// <summary>What this radar was sized for.</summary>
    public ScatterometerSetup Setup { get; }

    /// <summary>Valid after a calibration that succeeded.</summary>
    public CalibrationQuality Quality => _calibrator.Quality;

    /// <summary>Valid after a look that was <see cref="MeasureStatus.Measured"/>, until the next call.</summary>
    public LookResult Result { get; }

    internal KeptSpots Spots { get; }

    internal Corrector Corrector { get; }

    internal DriftTracker Drift => _drift;

    internal BandPlan[] Plans => _plans;

    internal Kernels Kernels => _kernels;

    internal bool IsCalibrated => _isCalibrated;

    /// <summary>Calibrates from one target. The sweeps are not needed afterwards.</summary>
    /// <param name="target">What was measured.</param>
    /// <param name="rangeM">From the antenna to the target.</param>
    /// <param name="echo">The sweep with the target in place.</param>
    /// <param name="background">The same view without it.</param>
    /// <param name="reference">The loop or fixed reflector at that time.</param>
    public CalibrationStatus Calibrate(
        CalibrationTarget target,
        double rangeM,
        Sweep echo,
        Sweep? background,
        Sweep? reference = null
    )
    {
        if (!Elementary.IsPositive(rangeM))
            throw new ArgumentException("The target's range must be positive.");
        RequireFit(echo, Setup.Channels);
        RequireFit(background, Setup.Channels);
        RequireFit(reference, Channels.None);
        CalibrationStatus status = _calibrator.Calibrate(target, rangeM, echo, background);
        _isCalibrated = status == CalibrationStatus.Calibrated;
        if (!_isCalibrated)
            return status;

        _drift.Remember(reference, _calibrator);
        Trace gains = _calibrator.Response.Gains[Setup.Primary];
        _span.LeastGainPower = SurveyChoice.LeastGainPower(_plans, gains);
        BandPlan? unbroken = SurveyChoice.WidestUnbroken(_span, _plans, gains);
        _survey.Cover(unbroken ?? _span);
        _surface.HasFalseEchoes = unbroken == null;
        return status;
    }

    /// <summary>Processes one look into <see cref="Result"/>.</summary>
    public MeasureStatus Measure(LookSweeps look)
    {
        RequireFit(look);
        if (!_isCalibrated)
            return MeasureStatus.NotCalibrated;
        if (look.Sky != null && !IsSane(look.Sky))
            return MeasureStatus.UnusableSky;

        _surface.Begin(look, _survey.Plan.Band.CentreHz);
        if (_surface.IncidenceRad > MostLocalIncidenceRad)
            return MeasureStatus.GateMissesFootprint;

        _drift.Follow(look.Reference);
        Spots.Take(look);
        _dropouts.Screen(Spots);

        // A sweep that turns out spoiled has already moved the mean and the gate, so all is done again without it.
        MeasureStatus status;
        do
        {
            if (Spots.Count == 0)
                return MeasureStatus.NoUsableSweep;
            if (Spots.Freedom == 0)
                return MeasureStatus.NeedsSkyOrSecondSpot;
            status = MeasureKeptSpots(look, Spots.Freedom);
        } while (Spots.DropSpoiled());

        if (
            status == MeasureStatus.Measured
            && !_surface.IsSquare
            && _estimator.IndependentSpots < MostlyIndependent * Spots.Freedom
        )
        {
            status = MeasureKeptSpots(look, _estimator.IndependentSpots);
            Spots.ForgetSpoiled();
        }

        if (status == MeasureStatus.Measured)
            Finish(look);
        return status;
    }

    /// <summary>Whether one of the last look's sweeps went into its result.</summary>
    public bool Used(Sweep spot)
    {
        for (int kept = 0; kept < Spots.Count; kept++)
        {
            if (Spots[kept] == spot)
                return true;
        }

        return false;
    }

    private MeasureStatus MeasureKeptSpots(LookSweeps look, double independentSpots)
    {
        Spots.FindClutter();
        Corrector.CrossSkewM = 0;
        if (!Quality.HasCrosstalk)
            _reciprocity?.AlignRanges(Spots);
        _survey.Take(Spots, Setup.Primary);
        _surface.Find(_survey.Plan.Band.CentreHz, Spots, independentSpots, Result);

        for (int band = 0; band < _plans.Length; band++)
        {
            BandResult result = Result.Bands[band];
            RangeProfile axis = _profiles[band][Setup.Primary];
            PlaceGate(look, Setup.Bands[band].CentreHz, axis);
            double gatedShare = Elementary.Ratio(_response.SurfaceShare(axis.CellM, out double ungated), ungated);
            if (gatedShare < LeastGatedShare)
                return MeasureStatus.GateMissesFootprint;

            result.Doubts = gatedShare < 1 - Tolerated ? Doubts.GateTruncated : Doubts.None;
            result.GateStartM = _gate.StartM;
            result.GateStopM = _gate.StopM;
            result.GroundStartM = GroundStartM(axis.CellM);
            _averager.Accumulate(_plans[band], Spots, _profiles[band]);
            NoteDoubts(look, band);
            bool isDeep =
                _survey.ClearSignalBetween(_gate.BeyondGroundM, _gate.StopM)
                > Tolerated * _survey.ClearSignalBetween(_gate.StartM, _gate.StopM);
            _estimator.Estimate(_plans[band], Spots, _profiles[band], Quality.NeedsReciprocity, isDeep, result);
        }

        return MeasureStatus.Measured;
    }

    /// <summary>Round the widest of the channels' footprints. It leaves the view on the primary one.</summary>
    private void PlaceGate(LookSweeps look, double centreHz, RangeProfile axis)
    {
        View view = _surface.View;
        double depthM = _surface.Depth.ValueM,
            airM = view.HeightM - depthM,
            nearM = double.MaxValue,
            farM = 0;
        for (int p = Sweep.Hh; p >= 0; p--)
        {
            if (!Sweep.Holds(Setup.Channels, p))
                continue;
            _surface.Aim(centreHz, p);
            Footprint footprint = view.Footprint;
            nearM = Elementary.Min(nearM, footprint.NearEdgeM(airM, 0));
            nearM = footprint.MirrorSigma0 > LeastMirrorSigma0 ? Elementary.Min(nearM, airM) : nearM;
            farM = Elementary.Max(farM, view.GroundFarEdgeM(depthM));
        }

        _surface.Aim(centreHz, Setup.Primary);
        _gate.Place(look, Result.RangeM, nearM, farM, axis);
    }

    /// <summary>The mirror straight below is such an echo too, but where the pattern sees it the fit has taken it out.</summary>
    private bool HasFixedEcho(RangeProfile steady)
    {
        View view = _surface.View;
        double belowM = view.HeightM + (view.SnowIndex - 1) * Elementary.Max(0, _surface.Depth.HighM) + 2 * steady.CellM,
            startM = view.Footprint.MirrorSigma0 > 1e-6 ? Elementary.Max(belowM, _gate.StartM) : _gate.StartM;
        return !_surface.IsSquare && FixedEcho.IsBetween(_survey.Echo, steady, startM, _gate.StopM, Spots.Count);
    }

    /// <summary>Where the ground's echo begins, if the gate holds it; else where the gate does.</summary>
    private double GroundStartM(double cellM)
    {
        View view = _surface.View;
        double depthM = Elementary.Max(0, _surface.Depth.LowM),
            startM = view.Footprint.NearEdgeM(view.HeightM - depthM, depthM) - 1.5 * cellM;
        return startM + 3 * cellM < _gate.StopM ? Elementary.Max(_gate.StartM, startM) : _gate.StartM;
    }

    /// <summary>The doubts that do not depend on a band's own sums.</summary>
    private void NoteDoubts(LookSweeps look, int band)
    {
        BandResult result = Result.Bands[band];
        double centreHz = Setup.Bands[band].CentreHz,
            startM = _gate.StartM,
            stopM = _gate.StopM;
        double reachM = Elementary.Min(stopM - startM, (Setup.Grid.UnambiguousRangeM - (stopM - startM)) / 2);
        double gated = _survey.ClearSignalBetween(startM, stopM),
            leftover = _survey.LeftoverBetween(startM, stopM);
        double missed =
            _survey.ClearSignalBetween(Elementary.Max(startM / 2, startM - reachM), startM)
            + _survey.ClearSignalBetween(stopM, stopM + reachM);
        result.Doubt(Doubts.GateTruncated, missed > Tolerated * gated);
        result.Doubt(Doubts.ClutterInGate, leftover > Tolerated * gated + _survey.Noise || HasFixedEcho(_survey.Steady));
        result.Doubt(Doubts.SurfaceNotFound, Setup.TrackSurface && !Result.IsTracked);
        result.Doubt(Doubts.EchoMisfit, _surface.Depth.IsMisfit);
        double depthErrorM = Elementary.Max(MostDepthErrorM, Elementary.Max(Tolerated * Setup.HeightM, Result.Profile.CellM / 2));
        result.Doubt(Doubts.SurfaceBelowGround, Result.SnowDepthM < -depthErrorM);
        result.Doubt(Doubts.SweepRejected, Spots.Count < look.SpotCount);
        result.Doubt(
            Doubts.NadirInBeam,
            _surface.IncidenceRad >= LeastObliqueRad && Setup.Antenna.SeesNadir(centreHz, _surface.IncidenceRad)
        );
        result.Doubt(Doubts.BeyondPlaneWave, !Setup.Antenna.Reaches(centreHz, Result.RangeM));
        result.Doubt(Doubts.WeakCalibration, Quality.IsWeak(band));
        result.Doubt(Doubts.CalibrationDrift, _drift.IsCorrecting && Elementary.Abs(_drift.DriftDb) > Setup.DriftLimitDb);
        result.Doubt(Doubts.DriftUncorrected, !_drift.IsCorrecting && (_drift.IsExpected || look.Reference != null));
    }

    private void Finish(LookSweeps look)
    {
        Result.Spots = Spots.Count;
        Result.IncidenceDeg = look.IncidenceDeg;
        Result.HasDrift = _drift.IsCorrecting;
        Result.DriftDb = _drift.IsCorrecting ? _drift.DriftDb : 0;
        RangeProfile profile = Result.Profile;
        float toSigma0 = (float)(_surface.View.Sigma0PerPower(_surface.Depth.ValueM) * profile.CellM / profile.BinM);
        for (int bin = 0; bin < profile.Bins; bin++)
            profile.Powers[bin] *= toSigma0;
    }

    private Band SpanOfBands()
    {
        double startHz = double.MaxValue,
            stopHz = 0;
        foreach (Band band in Setup.Bands)
        {
            startHz = Elementary.Min(startHz, band.Grid.StartHz);
            stopHz = Elementary.Max(stopHz, band.Grid.StopHz);
        }

        return new Band(Setup.Grid, startHz, stopHz);
    }

    /// <summary>Bands are done one after another, so their profiles of a channel can lie in the same memory.</summary>
    private RangeProfile[][] ShareProfiles(int bins)
    {
        var profiles = new RangeProfile[_plans.Length][];
        for (int band = 0; band < _plans.Length; band++)
            profiles[band] = new RangeProfile[Sweep.Polarisations];
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (!Sweep.Holds(Setup.Channels, p))
                continue;
            var powers = new float[bins];
            for (int band = 0; band < _plans.Length; band++)
                profiles[band][p] = _plans[band].ProfileOver(powers);
        }

        return profiles;
    }

    private bool IsSane(Sweep sweep)
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (Sweep.Holds(Setup.Channels, p) && !Sweep.IsSane(_kernels.Power(sweep[p], Setup.Grid.Points)))
                return false;
        }

        return true;
    }

    private void RequireFit(LookSweeps look)
    {
        if (look.SpotCount < 0 || look.SpotCount > look.Spots.Length || look.SpotCount > Setup.MostSpots)
            throw new ArgumentException("The look has more spots than the radar was set up for.");
        if (
            !Elementary.IsFinite(look.IncidenceDeg + look.GateStartM + look.GateStopM)
            || look.IncidenceDeg is < 0 or > LookSweeps.MostIncidenceDeg
        )
            throw new ArgumentException("The incidence must be from 0 to 85 degrees, and the gate finite.");
        for (int spot = 0; spot < look.SpotCount; spot++)
            RequireFit(look.Spots[spot], Setup.Channels);
        RequireFit(look.Sky, Setup.Channels);
        RequireFit(look.Reference, Channels.None);
    }

    private void RequireFit(Sweep? sweep, Channels needed)
    {
        if (sweep != null && (!sweep.Grid.Matches(Setup.Grid) || (sweep.Channels & needed) != needed))
            throw new ArgumentException("Every sweep must have the frequencies and the channels of the set-up.");
    }
}

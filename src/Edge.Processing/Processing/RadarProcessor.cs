using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Interferometry;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Formats;
using SnowRadar.Physics.Retrievals;
using static System.FormattableString;

namespace SnowRadar.Edge.Processing;

/// <summary>The one way from sweeps to results, for a live node, for files and for the archive. One caller at a time.</summary>
/// <remarks>Whatever keeps a calibration or a look from being used is an <see cref="InputException"/> that says why.</remarks>
public sealed class RadarProcessor
{
    // An inclinometer further from the command than this is more likely broken than right.
    private const double MostAngleErrorDeg = 10;
    private const int UsualSpots = 64;

    // To the core the feed-through is a reflector, at a range that must be above 0.
    private const double FeedThroughRangeM = 0.01;

    private readonly ResultWriter _writer;
    private readonly FeedThrough? _feedThrough;
    private RememberedTarget? _target;
    private Scatterometer _radar;
    private Interferometer? _interferometer;

    // The look that a caller takes to be the last, where another processor measured it.
    private (Func<Look> Load, ScanAdvice? Advice)? _turnedTo;

    public RadarProcessor(ProcessingSettings settings, Calibration calibration)
    {
        Settings = settings;
        Calibration = calibration;
        FrequencyGrid grid = calibration.Echo.Grid;
        Bands = settings.Bands.Count > 0 ? settings.Bands : [new BandSettings("all", grid.StartHz / 1e9, grid.StopHz / 1e9)];
        _radar = Calibrate(UsualSpots);
        CalibrationHash = Fingerprint.Of(calibration);
        _writer = new ResultWriter(settings, Bands, CalibrationHash, calibration);
        if (calibration is { Reference: null, Background: { } background } && !settings.CorrectsByFeedThrough)
            _feedThrough = FeedThrough.Find(background, Quality.CableM, settings.HeightM * 0.75);
    }

    /// <summary>Another of the same, for another thread. It shares what never changes.</summary>
    internal RadarProcessor(RadarProcessor first)
    {
        (Settings, Calibration, CalibrationHash, Bands) = (first.Settings, first.Calibration, first.CalibrationHash, first.Bands);
        (_writer, _feedThrough, _target) = (first._writer, first._feedThrough, first._target);
        _radar = Calibrate(UsualSpots);
    }

    public ProcessingSettings Settings { get; }

    public Calibration Calibration { get; }

    public string CalibrationHash { get; }

    public IReadOnlyList<BandSettings> Bands { get; }

    public CalibrationQuality Quality => _radar.Quality;

    private bool FollowsFeedThrough => Settings.CorrectsByFeedThrough && Calibration.Reference is null;

    /// <summary>Why a band does not fit a sweep, or null if it does.</summary>
    public static string? FindMisfit(BandSettings band, FrequencyGrid grid)
    {
        (double startHz, double stopHz) = (band.StartGhz * 1e9, band.StopGhz * 1e9);
        string name = Invariant($"band '{band.Name}' ({band.StartGhz} to {band.StopGhz} GHz)");
        return Band.Fits(grid, startHz, stopHz) ? null
            : startHz < grid.StartHz || stopHz > grid.StopHz ? $"{name} reaches outside the sweep, which has {grid.Describe()}."
            : $"{name} holds {Band.CountPoints(grid, startHz, stopHz)} of the sweep's points, "
                + $"and needs {FrequencyGrid.FewestPoints}.";
    }

    /// <summary>Processes a look that stands alone. Those of one scan are better done together.</summary>
    public LookOutput Process(Look look) => Process(look, null);

    /// <summary>Processes the looks of one scan, which tell each other the depth and how σ⁰ falls with angle.</summary>
    /// <remarks>Wet snow and the phase need earlier scans, and so a campaign or an archive.</remarks>
    public IReadOnlyList<LookOutput> ProcessScan(IEnumerable<Look> looks)
    {
        var alone = new ProcessorPool(this);
        LookJob[] scan = [.. looks.Select(look => new LookJob(alone, () => look) { Stamp = look.Stamp })];
        ScanPipeline.Run(scan, _ => { });
        return [.. scan.Select(job => job.Output ?? throw job.Refusal!)];
    }

    /// <summary>Goes back to frequency for one band of the look that was processed last.</summary>
    public BandDetail Detail(int band)
    {
        CatchUp();
        var spectrum = new MuellerSpectrum(_radar, band);
        spectrum.Compute();
        return new BandDetail(
            _radar.Setup.Bands[band].Grid.Points,
            [
                .. Enumerable
                    .Range(0, spectrum.Grid.Points)
                    .Select(i => (spectrum.Grid.FrequencyHz(i) / 1e9, ResultWriter.Rows(spectrum.At(i)))),
            ],
            [.. Enumerable.Range(0, _radar.Result.Spots).Select(spectrum.Amplitude)]
        );
    }

    /// <returns>Null unless the look that was processed last is at nadir, and shows the snow's top and foot apart.</returns>
    public NadirSnow? RetrieveNadirSnow()
    {
        CatchUp();
        return NadirEchoes.Retrieve(_radar.Result, Settings);
    }

    internal LookSummary Summarise(Look look)
    {
        Measure(look, null);
        var summary = new LookSummary();
        summary.Take(_radar.Result);
        return summary;
    }

    internal LookOutput Process(Look look, ScanAdvice? advice)
    {
        Measure(look, advice);
        LookResult result = _radar.Result;
        double? noticedDb = _feedThrough?.DriftDb(look.Spots.First(_radar.Used));
        bool hasDrifted = Math.Abs(noticedDb ?? 0) > Math.Min(Settings.DriftLimitDb, FeedThrough.MostWanderDb);
        return new LookOutput(
            _writer.Results(look, _radar, isAngleInDoubt: PlausibleAngleDeg(look) is null, hasDrifted),
            _writer.Profile(look, _radar),
            result.HasDrift ? result.DriftDb : noticedDb,
            result.Spots == look.Spots.Count
                ? []
                : [.. Enumerable.Range(0, look.Spots.Count).Where(spot => !_radar.Used(look.Spots[spot]))]
        )
        {
            IsDriftCorrected = result.HasDrift,
            Echoes = Settings.Interferometry ? Array.ConvertAll(result.Bands, band => new EchoSpan(band)) : [],
        };
    }

    internal KeptLook Keep(Look look) =>
        KeptLook.Of(look with { Reference = ReferenceOf(look) }, _radar.Setup.PrimaryPolarisation);

    /// <returns>Null if the two looks do not have the same spots and frequencies.</returns>
    internal PhaseLink? Compare(KeptLook earlier, Look later, int band, EchoSpan echo, double hours)
    {
        _interferometer ??= new Interferometer(_radar);
        var before = new LookSweeps(earlier.Spots) { Sky = earlier.Sky, Reference = earlier.Reference };
        return _interferometer.TryCompare(before, SweepsOf(later, null), band, echo, hours)
            ? PhaseLink.Of(_interferometer)
            : null;
    }

    /// <summary>Makes a look the last one. It is measured again only if its detail is asked for.</summary>
    internal RadarProcessor TurnTo(Func<Look> load, ScanAdvice? advice)
    {
        _turnedTo = (load, advice);
        return this;
    }

    private void CatchUp()
    {
        if (_turnedTo is var (load, advice))
            Measure(load(), advice);
    }

    /// <returns>The inclinometer's angle, or the command where there is none; null if the two are far apart.</returns>
    private static double? PlausibleAngleDeg(Look look)
    {
        double measuredDeg = Math.Abs(look.Stamp.MeasuredIncidenceDeg ?? look.IncidenceDeg);
        return Math.Abs(measuredDeg - look.IncidenceDeg) <= MostAngleErrorDeg && measuredDeg <= LookSweeps.MostIncidenceDeg
            ? measuredDeg
            : null;
    }

    private void Measure(Look look, ScanAdvice? advice)
    {
        _turnedTo = null;
        if (look.IncidenceDeg is not (>= 0 and <= LookSweeps.MostIncidenceDeg))
            throw new InputException(Invariant($"the incidence must be from 0 to {LookSweeps.MostIncidenceDeg} degrees."));
        foreach (Sweep spot in look.Spots)
            RequireFit(spot, "a spot's sweep", Calibration.Echo.Channels);
        RequireFit(look.Sky, "the sky sweep", Calibration.Echo.Channels);
        if (look.Spots.Count > _radar.Setup.MostSpots)
            (_radar, _interferometer) = (Calibrate(look.Spots.Count), null);

        MeasureStatus status = _radar.Measure(SweepsOf(look, advice));
        if (status != MeasureStatus.Measured)
            throw new InputException(Explain(status));
    }

    private Sweep? ReferenceOf(Look look) =>
        FollowsFeedThrough ? look.Spots.FirstOrDefault(spot => Dropouts.Find(spot) is null)
        : look.Reference?.Grid.Matches(_radar.Setup.Grid) == true ? look.Reference
        : null;

    private LookSweeps SweepsOf(Look look, ScanAdvice? advice) =>
        new([.. look.Spots])
        {
            IncidenceDeg = PlausibleAngleDeg(look) ?? look.IncidenceDeg,
            Sky = look.Sky,
            Reference = ReferenceOf(look),
            Advice = advice,
            GateStartM = look.GateStartM ?? Settings.Gate.StartM ?? 0,
            GateStopM = look.GateStopM ?? Settings.Gate.StopM ?? 0,
        };

    private Scatterometer Calibrate(int mostSpots)
    {
        (TargetSettings target, Sweep echo, Sweep? background, Sweep? reference) = Calibration;
        if (FollowsFeedThrough)
            reference = background ?? throw new InputException("feed_through under [drift] needs the calibration's background.");
        if (Bands.Select(band => FindMisfit(band, echo.Grid)).FirstOrDefault(misfit => misfit is not null) is { } cause)
            throw new InputException(cause);
        if ((echo.Channels & (Channels.Vv | Channels.Hh)) == 0)
            throw new InputException(
                $"a {target.Name} calibrates vv or hh, and the sweep holds only {echo.Channels.Describe()}. See [channels]."
            );
        RequireFit(background, "the calibration's background", echo.Channels);
        RequireFit(reference, "the calibration's reference", Channels.None);
        if (Dropouts.Find(echo) is { } echoFault)
            throw new InputException($"the {target.Name}'s sweep {echoFault}");
        if (background is not null && Dropouts.Find(background) is { } fault)
            throw new InputException($"the calibration's background {fault}");

        Band[] bands = [.. Bands.Select(band => new Band(echo.Grid, band.StartGhz * 1e9, band.StopGhz * 1e9))];
        var radar = new Scatterometer(
            new ScatterometerSetup(echo.Grid, echo.Channels, bands, Settings.Antenna.Create(), Settings.HeightM, mostSpots)
            {
                SnowPermittivity = Settings.SnowPermittivity,
                SlopeDeg = Settings.SlopeDeg,
                HeightErrorM = Settings.HeightErrorM,
                BaselineM = Settings.Antenna.BaselineM ?? 0,
                TrackSurface = Settings.Gate.TrackSurface,
                MostSnowDepthM = Settings.Gate.MaxSnowDepthM ?? Settings.HeightM / 2,
                GateDepthM = Settings.Gate.DepthM ?? 0,
                SeparateAntennas = Settings.Antenna.Separate,
                ReflectorRangeM = FollowsFeedThrough ? FeedThroughRangeM : Settings.ReflectorRangeM ?? 0,
                DriftLimitDb = Settings.DriftLimitDb,
            }
        );
        _target ??= new RememberedTarget(target.Create());
        CalibrationStatus status = radar.Calibrate(_target, target.RangeM, echo, background, reference);
        return status == CalibrationStatus.Calibrated ? radar : throw new InputException(Explain(status, target.Name));
    }

    private void RequireFit(Sweep? sweep, string what, Channels needed)
    {
        FrequencyGrid grid = Calibration.Echo.Grid;
        if (sweep?.Grid.Matches(grid) == false)
            throw new InputException($"{what} has {sweep.Grid.Describe()}, but the calibration has {grid.Describe()}.");
        if (sweep is not null && (sweep.Channels & needed) != needed)
            throw new InputException(
                $"{what} holds {sweep.Channels.Describe()}, but the calibration is for {needed.Describe()}."
            );
    }

    private static string Explain(CalibrationStatus status, string target) =>
        status switch
        {
            CalibrationStatus.UnusableEcho => $"the {target}'s sweep holds only zeros, or values that are not numbers.",
            CalibrationStatus.UnusableBackground => "the calibration's background holds values that are not numbers.",
            CalibrationStatus.Swapped =>
                $"the {target} is in the background, and not in the {target}'s sweep. Are the two swapped?",
            _ => $"the {target} is not in the calibration sweep: no echo stands out that the background lacks. "
                + "Check the aim, and that the radar has signal enough.",
        };

    private static string Explain(MeasureStatus status) =>
        status switch
        {
            MeasureStatus.NoUsableSweep => "every sweep of the look holds only zeros, or values that are not numbers.",
            MeasureStatus.UnusableSky => "the sky sweep holds values that are not numbers.",
            MeasureStatus.GateMissesFootprint =>
                "the gate lets none of the surface's echo through. Check its ranges, the height and the slope.",
            _ => "the look has one usable spot and no sky sweep, so feed-through cannot be told from snow. "
                + "Add a background or more spots.",
        };
}

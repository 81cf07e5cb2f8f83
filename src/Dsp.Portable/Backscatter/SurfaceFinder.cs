using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>Aims the model of the ground at a look, and finds the snow's surface in it by whichever method the look allows.</summary>
internal sealed class SurfaceFinder
{
    private const int KeptFootprints = 12;

    // A look is square to the ground while the mirror's echo is within this much of the beam's peak.
    private const double SquareRad = 1.001 * Elementary.RadiansPerDegree,
        SquareGain = 0.3;

    private readonly ScatterometerSetup _setup;
    private readonly Footprints _footprints;
    private readonly DepthSearch _search;
    private readonly NadirPeaks _peaks;
    private readonly double _cosSlope;
    private ScanAdvice? _advice;

    public SurfaceFinder(ScatterometerSetup setup, SceneSurvey survey, EchoSamples samples, Kernels kernels)
    {
        _setup = setup;
        _cosSlope = setup.CosSlope;
        View = new View(setup.Antenna, setup.HeightM * _cosSlope, setup.HeightErrorM, setup.SnowIndex);
        _footprints = new Footprints(setup.Antenna, KeptFootprints, setup.SnowIndex, setup.BaselineM, View.HeightM);
        var window = new EchoWindow();
        var parts = new PackShapes(window, View, kernels.UsesVectors);
        var fit = new PackFit(window, parts, kernels);
        _search = new DepthSearch(survey, View, window, parts, fit);
        _peaks = new NadirPeaks(survey, samples, View);
        Split = new EchoSplit(View, window, parts, fit);
    }

    public View View { get; }

    public Depth Depth { get; } = new();

    public EchoSplit Split { get; }

    /// <summary>Between boresight and the ground's normal.</summary>
    public double IncidenceRad { get; private set; }

    /// <summary>Whether the look meets the ground so squarely that its mirror-like echo is the one that is wanted.</summary>
    public bool IsSquare { get; private set; }

    /// <summary>Whether the survey has sidelobes that cannot be told from layers, so that no depth can be given.</summary>
    public bool HasFalseEchoes { get; set; }

    public void Begin(LookSweeps look, double frequencyHz)
    {
        IncidenceRad = Elementary.Abs(look.IncidenceDeg - _setup.SlopeDeg) * Elementary.RadiansPerDegree;
        IsSquare =
            IncidenceRad < SquareRad
            || (_setup.Antenna is BeamAntenna beam && beam.TwoWayGain(frequencyHz, IncidenceRad) > SquareGain);
        _advice = look.Advice;
    }

    /// <summary>Turns <see cref="View"/> to one channel at one frequency.</summary>
    public void Aim(double frequencyHz, int p) =>
        View.Aim(
            _footprints.For(frequencyHz, IncidenceRad, p),
            IsSquare || _advice == null ? 0 : _advice.Falls[p],
            _advice == null ? ScanAdvice.LoneFallError : _advice.FallErrors[p]
        );

    /// <param name="frequencyHz">The middle of the survey.</param>
    /// <param name="spots">Those that the survey took.</param>
    /// <param name="independent">How many of them count.</param>
    /// <param name="result">Receives the range, the depth and the ranges at nadir.</param>
    public void Find(double frequencyHz, KeptSpots spots, double independent, LookResult result)
    {
        Aim(frequencyHz, _setup.Primary);
        double mostM = _setup.MostSnowDepthM * _cosSlope;
        result.Nadir.HasBoth = false;
        if (!_setup.TrackSurface)
            Depth.Set(0, 0, 0);
        else if (!IsSquare || !_peaks.TryFind(mostM, spots, independent, Depth, result.Nadir))
        {
            double adviceM = _advice == null ? 0 : _advice.DepthM * _cosSlope,
                adviceErrorM = _advice == null ? 0 : _advice.DepthErrorM * _cosSlope;
            _search.Find(mostM, spots, independent, adviceM, adviceErrorM, Depth);
        }

        // The depth that was found still serves to place the gate.
        if (_setup.TrackSurface && HasFalseEchoes)
        {
            Depth.Set(Depth.ValueM, Elementary.Min(0, Depth.LowM), Depth.HighM);
            result.Nadir.HasBoth = false;
        }

        result.IsTracked = Depth.IsSeen;
        result.RangeM = View.SurfaceRangeM(Depth.ValueM);
        result.SnowDepthM = Depth.ValueM / _cosSlope;
        result.SnowDepthLowM = Depth.LowM / _cosSlope;
        result.SnowDepthHighM = Depth.HighM / _cosSlope;
        result.DepthPerFall = Depth.PerFall / _cosSlope;
        result.LocalIncidenceRad = IncidenceRad;
        result.IsSquare = IsSquare;
    }
}

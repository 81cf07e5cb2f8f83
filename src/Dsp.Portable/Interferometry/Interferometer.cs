using System;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Interferometry;

/// <summary>
/// Finds the water that has fallen between two looks at the same spots, from the delay of all that lies under it (Guneriussen
/// et al. 2001). All buffers are taken by the constructor. One caller at a time, who must not be using the radar.
/// </summary>
/// <remarks>
/// Both looks are corrected with the radar's present calibration, which therefore cancels. So an earlier look can be kept as its
/// raw sweeps, and still serves after a new calibration.
/// </remarks>
public sealed class Interferometer
{
    // Dry snow by Mätzler (1996). The delay for each millimetre of water hardly depends on the density.
    private const double DensityGPerCm3 = 0.25,
        Permittivity = 1.429;

    // Below this, the ground may be too faint to go by, and the whole pack is tried.
    private const double ClearCoherence = 0.8;

    private readonly Scatterometer _radar;
    private readonly CrossSpectrum _cross;
    private readonly CycleSearch _cycles;

    // The relative growth of the delay for a relative growth of the ground's range, as rays further out are more oblique.
    private double _growth;

    /// <summary>Prepares for all of a radar's bands.</summary>
    public Interferometer(Scatterometer radar)
    {
        _radar = radar;
        _cross = new CrossSpectrum(radar);
        _cycles = new CycleSearch(_cross);
    }

    /// <summary>From 0 to 1. Below about 0.6 the two looks did not see the same scatterers, and the rest means nothing.</summary>
    public double Coherence { get; private set; }

    /// <summary>The water equivalent gained, vertically.</summary>
    public double ChangeMm { get; private set; }

    /// <summary>The standard error of <see cref="ChangeMm"/> from the phase's noise and from the choice of cycle.</summary>
    public double ErrorMm { get; private set; }

    /// <summary>The standard error of any change, as a share of it, since the snow's density and its law are not known.</summary>
    public double ScaleError { get; private set; }

    /// <summary>The probability that <see cref="ChangeMm"/> is wrong by whole cycles.</summary>
    public double SlipChance { get; private set; }

    /// <summary>The water equivalent of one cycle.</summary>
    public double CycleMm { get; private set; }

    /// <summary>Whether both looks had a usable reference. If not, the instrument's own drift is in the change.</summary>
    public bool IsDriftCorrected => _cross.IsDriftCorrected;

    /// <summary>Compares two looks in the primary polarisation, which is all that their spots and skies need to hold.</summary>
    /// <param name="earlier">Its spots are in the same order as the later look's.</param>
    /// <param name="later">Gives the incidence.</param>
    /// <param name="band">Its place in the set-up.</param>
    /// <param name="echo">Where the later look has its echo in that band.</param>
    /// <param name="hours">Between the looks. It says how much snow is likely where the band's width cannot.</param>
    /// <returns>False if the looks differ in their spots or frequencies, or a sweep holds no measurement.</returns>
    public bool TryCompare(LookSweeps earlier, LookSweeps later, int band, EchoSpan echo, double hours)
    {
        if (!Elementary.IsFinite(echo.StartM + echo.GroundStartM + echo.StopM + echo.Looks + hours + later.IncidenceDeg))
            throw new ArgumentException("The ranges, the time and the incidence must be finite.");
        Coherence = ChangeMm = ErrorMm = SlipChance = 0;
        if (!_cross.TryBegin(earlier, later, band, echo.StartM))
            return false;

        ScatterometerSetup setup = _radar.Setup;
        double incidenceRad = Elementary.Abs(later.IncidenceDeg - setup.SlopeDeg) * Elementary.RadiansPerDegree,
            cosine = Elementary.Cos(incidenceRad);
        double inSnow = Elementary.Sqrt(Permittivity - 1 + cosine * cosine),
            delayMPerMm = (inSnow - cosine) * setup.CosSlope / (1000 * DensityGPerCm3);
        _growth = setup.Antenna.IsSpherical ? cosine / inSnow : 0;
        ScaleError = 0.022 + 0.015 * incidenceRad * incidenceRad * incidenceRad;

        // Grains sink as the pack settles, which would pass for new snow. The ground stays where it is.
        Search(echo.GroundStartM, echo, delayMPerMm, hours);
        if (Coherence < ClearCoherence && echo.StartM < echo.GroundStartM)
            Search(echo.StartM, echo, delayMPerMm, hours);
        return true;
    }

    /// <summary>Keeps what it finds, if that is clearly more coherent than what there is.</summary>
    private void Search(double startM, EchoSpan echo, double delayMPerMm, double hours)
    {
        double samples = CrossSpectrum.MoreSamples * echo.Looks;
        if (!Try(0, 0))
            return;

        // After a storm, the same ranges in both looks hold different scatterers, and the beam's two sides are out of phase.
        double plain = _cycles.Coherence,
            firstM = _cycles.DelayM,
            shiftM = 0;
        for (int pass = 0; pass < 3 && plain > 0.3 && Elementary.Abs(_cycles.DelayM - shiftM) > _cycles.CycleM / 2; pass++)
            Try(shiftM = _cycles.DelayM, _growth);

        // Where the echo is a volume's, its range tells its depth and not its angle.
        double growth = _cycles.Coherence < plain ? 0 : _growth;
        if (_cycles.Coherence < plain)
            Try(shiftM = firstM, 0);
        if (shiftM != 0)
            TryOneCycleMore();
        if (Coherence > 0 && _cycles.Coherence < Coherence + 0.1)
            return;
        Coherence = _cycles.Coherence;
        ChangeMm = _cycles.DelayM / delayMPerMm;
        ErrorMm = _cycles.ErrorM / delayMPerMm;
        SlipChance = _cycles.SlipChance;
        CycleMm = _cycles.CycleM / delayMPerMm;

        // A gate that cuts the echo favours the delay that it was shifted by, and the search came from below.
        void TryOneCycleMore()
        {
            double lessM = _cycles.DelayM,
                lessCoherence = _cycles.Coherence;
            Try(lessM + (lessM < 0 ? -_cycles.CycleM : _cycles.CycleM), growth);
            double moreM = _cycles.DelayM,
                moreCoherence = _cycles.Coherence;
            if (Elementary.Abs(moreM - lessM) < _cycles.CycleM / 2)
                return;
            bool isLessBetter = moreCoherence < lessCoherence;
            if (isLessBetter)
                Try(lessM, growth);
            _cycles.AllowFor(isLessBetter ? moreM : lessM, Elementary.Min(moreCoherence, lessCoherence));
        }

        bool Try(double delayM, double growing)
        {
            _cross.Sum(startM, echo.StopM, delayM, growing);
            return _cycles.TryChoose(Elementary.Min(samples, _cross.Samples), delayMPerMm, hours);
        }
    }
}

using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Antennas;

/// <summary>The one-way power pattern exp(−4·ln2·ψ²/β²), whose width β may differ between the E and the H plane.</summary>
/// <param name="ePlaneDeg">The one-way full width at −3 dB in the plane of the electric field, up to 100°.</param>
/// <param name="hPlaneDeg">The same at right angles to it.</param>
public sealed class GaussianBeam(FrequencyTable ePlaneDeg, FrequencyTable hPlaneDeg) : BeamAntenna
{
    // The two-way pattern is 50 dB down at this many standard deviations.
    private const double EdgeDeviations = 4.8;

    // The two-way pattern's standard deviation in radians, for each degree of one-way width: 1/(4·√ln2).
    private const double DeviationPerDegree = 0.30028060219661246 * Elementary.RadiansPerDegree;

    /// <summary>A beam that is the same all round.</summary>
    /// <param name="beamwidthDeg">The one-way full width β at −3 dB, up to 100°.</param>
    public GaussianBeam(FrequencyTable beamwidthDeg)
        : this(beamwidthDeg, beamwidthDeg) { }

    internal override bool IsRound => ePlaneDeg == hPlaneDeg;

    /// <inheritdoc/>
    /// <remarks>Where the planes differ, this is the round beam of the same solid angle.</remarks>
    public override double TwoWayGain(double frequencyHz, double offAxisRad) =>
        Elementary.Exp(-offAxisRad * offAxisRad / (2 * TwoWayVariance(frequencyHz)));

    /// <inheritdoc/>
    public override double Illumination(double frequencyHz)
    {
        // The series of Dawson's integral. Its first term is the narrow-beam shortcut.
        double variance = TwoWayVariance(frequencyHz),
            term = variance,
            sum = term;
        for (int k = 3; Elementary.Abs(term) > 1e-9 * variance; k += 2)
        {
            term *= -4 * variance / k;
            sum += term;
        }

        return 2 * Elementary.Pi * sum;
    }

    private protected override double EdgeRad(double frequencyHz) =>
        Elementary.Min(
            Elementary.Pi / 2,
            EdgeDeviations * Elementary.Max(ePlaneDeg.At(frequencyHz), hPlaneDeg.At(frequencyHz)) * DeviationPerDegree
        );

    private protected override double Gain(double frequencyHz, int polarisation, double squaredOffAxis, double vertical)
    {
        double shareOfE = polarisation switch
        {
            Sweep.Vv => vertical,
            Sweep.Hh => 1 - vertical,
            _ => 0.5,
        };
        double e = ePlaneDeg.At(frequencyHz) * DeviationPerDegree,
            h = hPlaneDeg.At(frequencyHz) * DeviationPerDegree;
        return Elementary.Exp(-squaredOffAxis / 2 * (shareOfE / (e * e) + (1 - shareOfE) / (h * h)));
    }

    private protected override double ParallaxDecay(double frequencyHz, int polarisation, double parallaxRad)
    {
        double e = ePlaneDeg.At(frequencyHz) * DeviationPerDegree,
            h = hPlaneDeg.At(frequencyHz) * DeviationPerDegree;
        return polarisation switch
        {
            Sweep.Vv => 1 / (2 * h * h),
            Sweep.Hh => 1 / (2 * e * e),
            _ => 1 / (e * e + h * h),
        };
    }

    private double TwoWayVariance(double frequencyHz) =>
        ePlaneDeg.At(frequencyHz) * hPlaneDeg.At(frequencyHz) * DeviationPerDegree * DeviationPerDegree;
}

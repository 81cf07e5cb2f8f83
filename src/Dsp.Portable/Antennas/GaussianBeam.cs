using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>The one-way power pattern exp(−4·ln2·ψ²/β²).</summary>
/// <param name="beamwidthDeg">The one-way full width β at −3 dB, up to 100°.</param>
public sealed class GaussianBeam(FrequencyTable beamwidthDeg) : BeamAntenna
{
    // The two-way pattern is 50 dB down at this many standard deviations.
    private const double EdgeDeviations = 4.8;

    /// <inheritdoc/>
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
        Elementary.Min(Elementary.Pi / 2, EdgeDeviations * Elementary.Sqrt(TwoWayVariance(frequencyHz)));

    private double TwoWayVariance(double frequencyHz)
    {
        double width = beamwidthDeg.At(frequencyHz) * Elementary.RadiansPerDegree;
        return width * width / (16 * Elementary.Ln2);
    }
}

using System;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>A metal sphere, by the exact Mie series. Its range and phase refer to its centre.</summary>
/// <param name="diameterM">The sphere's diameter.</param>
public sealed class ConductingSphere(double diameterM) : CalibrationTarget
{
    private const double LargestSizeParameter = 1e6;

    private readonly double _diameterM = RequireSize(diameterM);

    /// <summary>The creeping wave arrives (2 + π)·a/c after the echo from the front.</summary>
    public override double TrailM => (2 + Elementary.Pi) * _diameterM / 4;

    /// <summary>The scattering amplitude s in metres, with σ = 4π|s|² and the time factor exp(+jωt).</summary>
    public static ComplexNumber Amplitude(double diameterM, double frequencyHz)
    {
        double wavenumber = 2 * Elementary.Pi * frequencyHz / FrequencyGrid.LightSpeedMPerS;
        double ka = wavenumber * RequireSize(diameterM) / 2;
        if (!Elementary.IsFinite(ka) || ka < 0 || ka > LargestSizeParameter)
            throw new ArgumentException("The sphere's circumference must be from 0 to a million wavelengths.");
        if (ka < 1e-9)
            return default;

        // Riccati-Hankel functions of the second kind, for which upward recurrence is stable.
        ComplexNumber previous = ComplexNumber.FromTurns(-ka / (2 * Elementary.Pi));
        ComplexNumber hankel = previous * new ComplexNumber(0, 1),
            sum = default;
        int terms = Elementary.Ceiling(ka + 6 * Elementary.Exp(Elementary.Log(ka) / 3)) + 2;
        for (int n = 1; n <= terms; n++)
        {
            ComplexNumber next = hankel * ((2 * n - 1) / ka) - previous;
            previous = hankel;
            hankel = next;
            ComplexNumber slope = previous - hankel * (n / ka);
            sum += new ComplexNumber(n % 2 == 1 ? 2 * n + 1 : -2 * n - 1, 0) / (hankel * slope);
        }

        return sum * (0.5 / wavenumber);
    }

    /// <inheritdoc/>
    public override ComplexNumber AmplitudeM(double frequencyHz) => Amplitude(_diameterM, frequencyHz);

    /// <summary>A sphere reflects from one small spot, so it need only be several diameters away.</summary>
    public override double FarFieldM(double frequencyHz) => 5 * _diameterM;
}

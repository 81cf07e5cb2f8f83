using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Calibration;

/// <summary>A reflector whose echo is known and the same in V and H.</summary>
public abstract class CalibrationTarget
{
    /// <summary>How far in range the echo trails behind its strongest part.</summary>
    public virtual double TrailM => 0;

    /// <summary>The scattering amplitude s in metres, with σ = 4π|s|² and the time factor exp(+jωt).</summary>
    public abstract ComplexNumber AmplitudeM(double frequencyHz);

    /// <summary>The least range at which <see cref="AmplitudeM"/> holds for a spherical wave.</summary>
    public abstract double FarFieldM(double frequencyHz);

    private protected static double RequireSize(double size) =>
        Elementary.IsPositive(size) ? size : throw new ArgumentException("A target's size must be positive.");
}

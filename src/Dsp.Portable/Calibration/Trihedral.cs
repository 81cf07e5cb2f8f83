using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>A corner reflector with triangular faces, seen along its axis: σ = 4πa⁴/(3λ²). Its range is the apex's.</summary>
/// <param name="innerEdgeM">The length a of the three edges that meet at the apex.</param>
public sealed class Trihedral(double innerEdgeM) : CalibrationTarget
{
    private readonly double _apertureM2 = RequireSize(innerEdgeM) * innerEdgeM / Elementary.Sqrt(3);

    /// <inheritdoc/>
    public override ComplexNumber AmplitudeM(double frequencyHz) =>
        new(0, -_apertureM2 * frequencyHz / FrequencyGrid.LightSpeedMPerS);

    /// <inheritdoc/>
    public override double FarFieldM(double frequencyHz) => 2 * AmplitudeM(frequencyHz).Magnitude;
}

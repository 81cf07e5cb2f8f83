using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>A metal plate square to the beam: σ = 4πA²/λ².</summary>
/// <param name="areaM2">The plate's area A.</param>
public sealed class FlatPlate(double areaM2) : CalibrationTarget
{
    private readonly double _areaM2 = RequireSize(areaM2);

    /// <inheritdoc/>
    public override ComplexNumber AmplitudeM(double frequencyHz) =>
        new(0, -_areaM2 * frequencyHz / FrequencyGrid.LightSpeedMPerS);

    /// <inheritdoc/>
    public override double FarFieldM(double frequencyHz) => 2 * AmplitudeM(frequencyHz).Magnitude;
}

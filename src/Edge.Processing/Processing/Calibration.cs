using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>The raw sweeps of a calibration. They are kept raw so that they can be processed again.</summary>
/// <param name="Target">What was measured.</param>
/// <param name="Echo">The sweep with the target in place.</param>
/// <param name="Background">The same view without it.</param>
/// <param name="Reference">The loop or fixed reflector at that time, against which drift is measured.</param>
public sealed record Calibration(TargetSettings Target, Sweep Echo, Sweep? Background, Sweep? Reference = null);

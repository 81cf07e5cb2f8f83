using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

public enum TargetShape { Sphere, Trihedral, Plate }

/// <param name="Shape">The kind of target.</param>
/// <param name="SizeM">A sphere's diameter, a trihedral's inner edge, or the side of a square with the plate's area.</param>
/// <param name="RangeM">To a sphere's centre, a trihedral's apex or a plate's face.</param>
public sealed record TargetSettings(TargetShape Shape, double SizeM, double RangeM);

/// <summary>The raw sweeps of a calibration. They are kept raw so that they can be processed again.</summary>
/// <param name="Target">What was measured.</param>
/// <param name="Echo">The sweep with the target in place.</param>
/// <param name="Background">The same view without it.</param>
/// <param name="Reference">The loop or fixed reflector at that time, against which drift is measured.</param>
public sealed record Calibration(TargetSettings Target, Sweep Echo, Sweep? Background, Sweep? Reference = null);

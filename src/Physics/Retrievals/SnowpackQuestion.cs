using System.Numerics;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;

namespace SnowRadar.Physics.Retrievals;

/// <summary>What is known of a pack and its ground before <see cref="Sigma0Fit.Snowpack"/> is asked for the rest.</summary>
public sealed record SnowpackQuestion
{
    /// <summary>From the top down. Without it the pack is one layer, whose water equivalent is fitted.</summary>
    public IReadOnlyList<PitLayer>? Pit { get; init; }

    /// <summary>If given with a pit, its layers are stretched alike to fit. Without, 30 to 600 mm if null.</summary>
    public Prior? WaterEquivalentMm { get; init; }

    /// <summary>The factor on all of a pit's correlation lengths. The usual range allows for a wrong polydispersity.</summary>
    public Prior MicrostructureScale { get; init; } = new(0.4, 2.5);

    /// <summary>Of a pack with no pit: the cube root of the mean cube over its layers.</summary>
    public Prior CorrelationLengthM { get; init; } = new(0.00008, 0.00035);

    /// <summary>Of a pack with no pit.</summary>
    public Prior DensityKgM3 { get; init; } = new(160, 380);

    /// <summary>Of a pack with no pit.</summary>
    public double TemperatureC { get; init; } = -15;

    /// <summary>Fitted if null, with a loss of an eighth of the real part.</summary>
    public Complex? GroundPermittivity { get; init; }

    /// <summary>Fitted if null.</summary>
    public double? GroundRmsHeightM { get; init; }

    /// <summary>Fitted if null.</summary>
    public double? GroundCorrelationLengthM { get; init; }

    /// <summary>The shape of the ground's correlation function.</summary>
    public Correlation GroundCorrelation { get; init; }
}

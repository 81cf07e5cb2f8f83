using SnowRadar.Physics.Dielectrics;

namespace SnowRadar.Physics.Snowpacks;

/// <summary>A uniform layer of dry snow, as a pit describes it.</summary>
/// <param name="ThicknessM">From its top to its foot, vertically.</param>
/// <param name="DensityKgM3">Of the snow, air included.</param>
/// <param name="CorrelationLengthM">Of an exponential microstructure: about 0.05 mm in new snow and 0.3 mm in depth hoar.</param>
/// <param name="TemperatureC">Of the ice.</param>
public sealed record PitLayer(double ThicknessM, double DensityKgM3, double CorrelationLengthM, double TemperatureC)
{
    /// <summary>Of rounded and faceted grains. That of depth hoar is 1.2 to 1.9 (Picard et al. 2022).</summary>
    public const double UsualPolydispersity = 0.6;

    // No snow is this coarse or this light, so a value beyond them is in another unit.
    internal const double LongestCorrelationM = 0.005,
        LightestKgM3 = 10;

    /// <summary>From its top to its foot, vertically.</summary>
    public double ThicknessM { get; } = Require.Positive(ThicknessM);

    /// <summary>Of the snow, air included.</summary>
    public double DensityKgM3 { get; } = Require.Between(DensityKgM3, LightestKgM3, DrySnowTiuri1984.IceDensityKgM3);

    /// <summary>Of an exponential microstructure.</summary>
    public double CorrelationLengthM { get; } = Require.Between(CorrelationLengthM, 0, LongestCorrelationM);

    /// <summary>Of the ice.</summary>
    public double TemperatureC { get; } = Require.Between(TemperatureC, -100, 0);

    /// <summary>The depth of the water that it would melt to.</summary>
    public double WaterEquivalentMm => ThicknessM * DensityKgM3;

    /// <summary>The correlation length of snow whose specific surface area was measured.</summary>
    /// <param name="ssaM2Kg">The surface of the ice over its mass.</param>
    /// <param name="densityKgM3">Of the snow.</param>
    /// <param name="polydispersity">The correlation length over Porod's length. σ⁰ goes as its cube.</param>
    public static double CorrelationLengthOf(double ssaM2Kg, double densityKgM3, double polydispersity = UsualPolydispersity)
    {
        const double Ice = DrySnowTiuri1984.IceDensityKgM3;
        double airFraction = 1 - Require.Between(densityKgM3, LightestKgM3, Ice) / Ice;
        return Require.Between(polydispersity, 0.1, 5) * 4 * airFraction / (Ice * Require.Between(ssaM2Kg, 1, 300));
    }

    /// <summary>The same layer with its correlation length multiplied.</summary>
    public PitLayer Scaled(double microstructureScale) =>
        new(ThicknessM, DensityKgM3, CorrelationLengthM * Require.Positive(microstructureScale), TemperatureC);
}

namespace SnowRadar.Physics.Dielectrics;

/// <summary>Real relative permittivity of dry snow: ε = 1 + 1.7ρ + 0.7ρ², with ρ in g/cm³.</summary>
/// <remarks>Tiuri et al. (1984), IEEE J. Oceanic Eng. 9(5), 377-382. Liquid water raises the permittivity, so wet snow
/// reads as denser than it is.</remarks>
public static class DrySnowTiuri1984
{
    /// <summary>The density of solid ice, which no snow exceeds.</summary>
    public const double IceDensityKgM3 = 917;

    private const double Linear = 1.7e-3,
        Quadratic = 0.7e-6;

    /// <summary>The permittivity of snow with a density between air's and ice's.</summary>
    public static double Permittivity(double densityKgM3) =>
        1 + Require.Between(densityKgM3, 0, IceDensityKgM3) * (Linear + Quadratic * densityKgM3);

    /// <summary>The density of snow with a permittivity between air's and ice's.</summary>
    public static double DensityKgM3(double snowPermittivity) =>
        ExtrapolatedDensityKgM3(Require.Between(snowPermittivity, 1, Permittivity(IceDensityKgM3)));

    /// <summary>Goes on below air and above ice, where noise can put a measurement.</summary>
    internal static double ExtrapolatedDensityKgM3(double permittivity) =>
        2 * (permittivity - 1) / (Linear + Math.Sqrt(Linear * Linear + 4 * Quadratic * (permittivity - 1)));

    internal static double PermittivityPerKgM3(double densityKgM3) => Linear + 2 * Quadratic * densityKgM3;
}

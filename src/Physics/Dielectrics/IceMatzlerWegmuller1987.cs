using System.Numerics;

namespace SnowRadar.Physics.Dielectrics;

/// <summary>Relative permittivity of pure ice at −15 °C, as Yurchak uses it.</summary>
/// <remarks>Mätzler and Wegmüller (1987). For other temperatures use <see cref="IceMatzler2006"/>.</remarks>
public static class IceMatzlerWegmuller1987
{
    /// <summary>ε′ − jε″.</summary>
    public static Complex Permittivity(double freqGhz) =>
        new(3.15, -(3.5e-4 / Require.Frequency(freqGhz) + 3.6e-5 * Math.Pow(freqGhz, 1.2)));

    /// <summary>Warns outside 1 to 100 GHz.</summary>
    public static IReadOnlyList<Caveat> Validity(double freqGhz) =>
        Caveat.When(
            freqGhz is < 1 or > 100,
            "ice_extrapolated",
            $"The ice permittivity is extrapolated: it holds from 1 to 100 GHz."
        );
}

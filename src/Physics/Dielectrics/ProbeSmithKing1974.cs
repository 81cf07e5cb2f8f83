namespace SnowRadar.Physics.Dielectrics;

/// <summary>Permittivity from the shift of a resonant probe: ε = (f_air/f_medium)².</summary>
/// <remarks>Smith and King (1974), as given by Kanagaratnam et al. (1997), eq. 5.1. Holds for a medium of low loss that
/// surrounds the whole probe.</remarks>
public static class ProbeSmithKing1974
{
    /// <summary>The medium's real relative permittivity.</summary>
    public static double Permittivity(double airResonanceGhz, double mediumResonanceGhz)
    {
        double ratio = Require.Frequency(airResonanceGhz) / Require.Frequency(mediumResonanceGhz);
        Require.That(
            ratio >= 1,
            nameof(mediumResonanceGhz),
            $"cannot be above the resonance in air ({airResonanceGhz} GHz): every medium lowers it."
        );
        return ratio * ratio;
    }
}

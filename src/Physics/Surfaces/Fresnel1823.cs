using System.Numerics;

namespace SnowRadar.Physics.Surfaces;

/// <summary>Amplitude reflection coefficients of a flat boundary between two non-magnetic media.</summary>
/// <remarks>Fresnel (1823). At normal incidence V is (√(ε₂/ε₁) − 1)/(√(ε₂/ε₁) + 1), the Γ of Kanagaratnam et al. (1997),
/// eq. 5.2, and H is its negative.</remarks>
public static class Fresnel1823
{
    /// <summary>Reflection of a wave that comes from air.</summary>
    public static (Complex V, Complex H) Reflection(Complex permittivity, double incidenceDeg) =>
        Reflection(Complex.One, permittivity, incidenceDeg);

    /// <summary>Reflection at the foot of a flat layer.</summary>
    /// <param name="snowPermittivity">Of the layer.</param>
    /// <param name="permittivity">Of what lies under it.</param>
    /// <param name="incidenceDeg">In the air above the layer; refraction is allowed for.</param>
    public static (Complex V, Complex H) Reflection(Complex snowPermittivity, Complex permittivity, double incidenceDeg)
    {
        Complex above = Require.Permittivity(snowPermittivity),
            below = Require.Permittivity(permittivity);
        double cosine = Wave.Cosine(incidenceDeg);
        Complex normalAbove = Complex.Sqrt(above - 1 + cosine * cosine),
            normalBelow = Complex.Sqrt(below - 1 + cosine * cosine);
        return (
            (below * normalAbove - above * normalBelow) / (below * normalAbove + above * normalBelow),
            (normalAbove - normalBelow) / (normalAbove + normalBelow)
        );
    }
}

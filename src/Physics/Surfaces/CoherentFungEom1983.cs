using System.Numerics;

namespace SnowRadar.Physics.Surfaces;

/// <summary>The specular echo that a beam of finite width gets from a slightly rough surface near nadir.</summary>
/// <remarks>Fung and Eom (1983), IEEE Trans. Antennas Propag. 31, 68-72, as given by Kanagaratnam et al. (1997), eqs. 5.3,
/// 5.4 and 5.8. It assumes a narrow Gaussian beam, so it leaves out what sidelobes bring in.</remarks>
/// <param name="halfBeamwidthDeg">From boresight to the one-way half-power point.</param>
/// <param name="sourceRangeM">To the antenna, or for a plane-wave antenna from <see cref="SourceRangeM"/>.</param>
public sealed class CoherentFungEom1983(double halfBeamwidthDeg, double sourceRangeM)
{
    private readonly double _halfBeamwidthRad = HalfBeamwidthRad(halfBeamwidthDeg);
    private readonly double _sourceRangeM = Require.Positive(sourceRangeM);

    /// <summary>Warns when the half beamwidth exceeds 15°, where the small-angle form fails.</summary>
    public IReadOnlyList<Caveat> Validity { get; } =
        Caveat.When(
            halfBeamwidthDeg > 15,
            "wide_beam",
            $"The coherent term assumes a half beamwidth below 15°, not {halfBeamwidthDeg:G3}°."
        );

    /// <summary>The range of a point source that would light the same footprint with the same beam.</summary>
    public static double SourceRangeM(double footprintRadiusM, double halfBeamwidthDeg) =>
        Require.Positive(footprintRadiusM) / Math.Tan(HalfBeamwidthRad(halfBeamwidthDeg));

    /// <summary>σ⁰ in linear units.</summary>
    public (double Vv, double Hh) Sigma0(RoughSurface surface, double freqGhz, double incidenceDeg)
    {
        (Complex v, Complex h) = Fresnel1823.Reflection(surface.Permittivity, incidenceDeg);
        double diffraction = 1 / (Wave.NumberPerM(freqGhz) * _sourceRangeM * _halfBeamwidthRad);
        double spreadSquared = diffraction * diffraction + _halfBeamwidthRad * _halfBeamwidthRad / 4;
        double incidenceRad = double.DegreesToRadians(incidenceDeg),
            ks = surface.Ks(freqGhz);
        double gain = Math.Exp(-4 * ks * ks - incidenceRad * incidenceRad / spreadSquared) / spreadSquared;
        return (gain * v.Magnitude * v.Magnitude, gain * h.Magnitude * h.Magnitude);
    }

    private static double HalfBeamwidthRad(double halfBeamwidthDeg) =>
        double.DegreesToRadians(Require.Between(Require.Positive(halfBeamwidthDeg), 0, 89, nameof(halfBeamwidthDeg)));
}

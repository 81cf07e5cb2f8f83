using System.Numerics;
using SnowRadar.Physics.Dielectrics;

namespace SnowRadar.Physics.Volumes;

/// <summary>Dry snow as equal ice spheres, far smaller than the wavelength, that scatter independently.</summary>
/// <remarks>Rayleigh (1871), in the form used by Yurchak. Valid while 2πr·√ε/λ is at most 0.5. Packed grains do not scatter
/// independently, so this overestimates the echo; see <see cref="DeviationYurchak2009"/>.</remarks>
public sealed class GrainsRayleigh1871
{
    private readonly double _freqGhz,
        _wavenumber,
        _iceIndex,
        _scatteringFactor,
        _absorptionFactor;

    /// <summary>Sets up one frequency.</summary>
    /// <param name="freqGhz">The radar's frequency.</param>
    /// <param name="icePermittivity">At that frequency, with either sign of the loss.</param>
    public GrainsRayleigh1871(double freqGhz, Complex icePermittivity)
    {
        Complex ice = Require.Permittivity(icePermittivity);
        Require.That(ice.Real > 1, nameof(icePermittivity), $"must have a real part above 1: grains of air do not scatter.");
        Complex contrast = (ice - 1) / (ice + 2);
        _freqGhz = freqGhz;
        _wavenumber = Wave.NumberPerM(freqGhz);
        _iceIndex = Math.Sqrt(ice.Real);
        _scatteringFactor = 3 * Math.Pow(_wavenumber, 4) * contrast.Magnitude * contrast.Magnitude;
        _absorptionFactor = 3 * _wavenumber * Math.Abs(contrast.Imaginary);
    }

    /// <summary>What a cubic metre of such snow scatters and absorbs.</summary>
    public VolumeCoefficients Coefficients(double grainRadiusM, double densityKgM3)
    {
        SnowLayer.Check(grainRadiusM, densityKgM3);
        double iceFraction = densityKgM3 / DrySnowTiuri1984.IceDensityKgM3;
        double backscatter = iceFraction * _scatteringFactor * grainRadiusM * grainRadiusM * grainRadiusM;
        return new VolumeCoefficients(backscatter, 2 * backscatter / 3, iceFraction * _absorptionFactor);
    }

    /// <summary>Warns of grains too large for the wavelength, and of a density that looks like g/cm³.</summary>
    public IReadOnlyList<Caveat> Validity(double grainRadiusM, double densityKgM3)
    {
        double size = _wavenumber * grainRadiusM * _iceIndex;
        return
        [
            .. Caveat.When(
                size > 0.5,
                "beyond_rayleigh",
                $"Rayleigh scattering is valid for 2πr·√ε/λ up to 0.5; at {_freqGhz:G4} GHz it is {size:G3}."
            ),
            .. Caveat.When(
                densityKgM3 < 10,
                "lighter_than_snow",
                $"No snow is as light as {densityKgM3:G3} kg/m³. Was the density given in g/cm³?"
            ),
        ];
    }
}

/// <summary>Cross-sections per unit volume of snow.</summary>
/// <param name="BackscatterPerM">σ_v, towards the radar.</param>
/// <param name="ScatteringPerM">Into all directions.</param>
/// <param name="AbsorptionPerM">Into heat.</param>
public readonly record struct VolumeCoefficients(double BackscatterPerM, double ScatteringPerM, double AbsorptionPerM)
{
    /// <summary>κ: the power of a wave falls as exp(−κ·path).</summary>
    public double ExtinctionPerM => ScatteringPerM + AbsorptionPerM;
}

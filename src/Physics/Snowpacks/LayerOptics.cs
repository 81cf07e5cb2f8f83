using System.Numerics;
using SnowRadar.Physics.Dielectrics;

namespace SnowRadar.Physics.Snowpacks;

/// <summary>What one layer does to a wave of one frequency, by the improved Born approximation.</summary>
/// <param name="ThicknessM">Of the layer.</param>
/// <param name="Permittivity">The real part, by Polder and van Santen's mixing rule.</param>
/// <param name="StrengthPerM">The backscatter per volume that the grains would give if they were small.</param>
/// <param name="SizeSquared">(2kl)², by which larger grains scatter more forwards and less backwards.</param>
/// <param name="ScatteringPerM">Into all directions.</param>
/// <param name="AbsorptionPerM">Into heat.</param>
internal readonly record struct LayerOptics(
    double ThicknessM,
    double Permittivity,
    double StrengthPerM,
    double SizeSquared,
    double ScatteringPerM,
    double AbsorptionPerM
)
{
    public static LayerOptics Of(PitLayer layer, double freqGhz)
    {
        double wavenumber = Wave.NumberPerM(freqGhz),
            iceFraction = layer.DensityKgM3 / DrySnowTiuri1984.IceDensityKgM3,
            lengthM = layer.CorrelationLengthM;
        Complex ice = IceMatzler2006.Permittivity(freqGhz, layer.TemperatureC),
            b = 2 - 3 * iceFraction + (3 * iceFraction - 1) * ice,
            snow = (b + Complex.Sqrt(b * b + 8 * ice)) / 4,
            index = Complex.Sqrt(snow);
        double contrast = wavenumber * wavenumber * ((ice - 1) * (2 * snow + 1) / (2 * snow + ice)).Magnitude,
            strength = 2 * contrast * contrast * iceFraction * (1 - iceFraction) * lengthM * lengthM * lengthM,
            size = 2 * wavenumber * index.Real * lengthM;
        return new LayerOptics(
            layer.ThicknessM,
            snow.Real,
            strength,
            size * size,
            strength / 4 * OverDirections(size * size),
            2 * wavenumber * Math.Abs(index.Imaginary)
        );
    }

    /// <summary>∫(1 + x²)/(1 + q(1 − x)/2)² dx from −1 to 1. For small q the closed form loses its digits.</summary>
    private static double OverDirections(double q)
    {
        if (q < 0.01)
            return 8.0 / 3 + q * (-8.0 / 3 + q * (14.0 / 5 - q * 44 / 15));
        double log = Math.Log(1 + q),
            ratio = q / (1 + q);
        return 4 / (1 + q) - 8 * (log - ratio) / (q * q) + 8 * (q - 2 * log + ratio) / (q * q * q);
    }
}

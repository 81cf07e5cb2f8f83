using System.Numerics;

namespace SnowRadar.Physics.Dielectrics;

/// <summary>Relative permittivity of pure ice at any temperature.</summary>
/// <remarks>Mätzler (2006), Thermal Microwave Radiation: Applications for Remote Sensing. Salt and acid add loss that
/// this leaves out, so it does not describe sea ice.</remarks>
public static class IceMatzler2006
{
    /// <summary>ε′ − jε″, for ice from −250 to 0 °C.</summary>
    public static Complex Permittivity(double freqGhz, double temperatureC)
    {
        Require.Frequency(freqGhz);
        double kelvin = Require.Between(temperatureC, -250, 0) + 273.15;
        double coldness = 300 / kelvin - 1;
        double relaxation = (0.00504 + 0.0062 * coldness) * Math.Exp(-22.1 * coldness);
        double boltzmann = Math.Exp(335 / kelvin);
        double infrared =
            0.0207 / kelvin * boltzmann / ((boltzmann - 1) * (boltzmann - 1))
            + 1.16e-11 * freqGhz * freqGhz
            + Math.Exp(-9.963 + 0.0372 * temperatureC);
        return new Complex(3.1884 + 9.1e-4 * temperatureC, -(relaxation / freqGhz + infrared * freqGhz));
    }

    /// <summary>Warns below −40 °C, and outside 0.01 to 300 GHz.</summary>
    public static IReadOnlyList<Caveat> Validity(double freqGhz, double temperatureC) =>
        Caveat.When(
            temperatureC < -40 || freqGhz is < 0.01 or > 300,
            "ice_extrapolated",
            $"The ice permittivity is extrapolated: it holds from -40 to 0 °C and from 0.01 to 300 GHz."
        );
}

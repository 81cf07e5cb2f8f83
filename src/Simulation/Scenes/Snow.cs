using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes;

/// <summary>The truth that a simulated radar should find. Its laws are plausible, and are not a model of any real snow.</summary>
public sealed record Snow
{
    public double DepthM { get; init; } = 0.6;

    public double Permittivity { get; init; } = 1.5;

    /// <summary>σ⁰ in vv at an incidence of 40° and 10 GHz.</summary>
    public double Sigma0Db { get; init; } = -12;

    /// <summary>The share of the echo that comes from the ground below, and not from the surface.</summary>
    public double GroundShare { get; init; }

    /// <summary>The mirror-like echo of the two interfaces at nadir, over the diffuse one.</summary>
    public double SpecularShare { get; init; }

    public double Alpha { get; init; } = 0.75;

    public double AirTemperatureC { get; init; } = -8;

    /// <summary>The diffuse backscattering coefficient.</summary>
    public double Sigma0DbAt(Polarisation polarisation, double incidenceDeg, double frequencyHz) =>
        Sigma0Db
        - 0.15 * (incidenceDeg - 40)
        + 8 * Math.Log10(frequencyHz / 10e9)
        + polarisation switch
        {
            Polarisation.Vv => 0,
            Polarisation.Hh => -0.03 * incidenceDeg,
            _ => -13 + 0.05 * incidenceDeg,
        };

    public double ZetaDegAt(double incidenceDeg) => 0.4 * incidenceDeg * DepthM;
}

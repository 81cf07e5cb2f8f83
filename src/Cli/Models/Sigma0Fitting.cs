using SnowRadar.Physics.Retrievals;

namespace SnowRadar.Cli.Models;

/// <summary>From flags to a fit of σ⁰, for <c>fit</c> and <c>report</c> alike.</summary>
internal static class Sigma0Fitting
{
    public static string[] SurfaceFlags { get; } =
    ["permittivity", "correlation", "half-beamwidth-deg", "source-range-m", "freq-ghz", "error-db"];

    public static string[] VolumeFlags { get; } =
    [
        "density-kg-m3",
        "grain-radius-m",
        "depth-m",
        "ground-sigma0-db",
        "ice-permittivity",
        "temperature-c",
        "radius-cv",
        "poisson-index",
        "freq-ghz",
        "error-db",
    ];

    public static Sigma0Fit Fit(string model, IReadOnlyList<Observation> observations, Inputs inputs) =>
        model == "surface"
            ? Sigma0Fit.Surface(observations, inputs.Permittivity("permittivity"), inputs.Correlation, inputs.Coherent)
            : Sigma0Fit.Volume(
                observations,
                inputs.Grains,
                inputs["density-kg-m3"],
                inputs.Optional("grain-radius-m"),
                inputs.Optional("depth-m"),
                inputs.GroundSigma0,
                inputs.DeviationFactor
            );
}

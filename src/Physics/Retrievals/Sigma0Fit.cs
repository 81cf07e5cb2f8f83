using System.Numerics;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Retrievals;

/// <summary>A model fitted to σ⁰ by least squares in decibels.</summary>
/// <remarks>Repeats of one view count once, as do <see cref="SharedErrors"/>. If the model does not fit, every parameter is
/// undetermined.</remarks>
/// <param name="Parameters">By names that carry their units.</param>
/// <param name="ModelDb">σ⁰ by the best fit, for residuals and for drawing.</param>
/// <param name="RmsResidualDb">How far the data lie from it.</param>
/// <param name="Caveats">Reasons for doubt.</param>
public sealed record Sigma0Fit(
    IReadOnlyDictionary<string, Estimate> Parameters,
    Func<View, double> ModelDb,
    double RmsResidualDb,
    IReadOnlyList<Caveat> Caveats
)
{
    /// <summary>What was believed beforehand, of parameters and of what else had to be fitted with them.</summary>
    public IReadOnlyDictionary<string, Prior> Priors { get; init; } = new Dictionary<string, Prior>();

    /// <summary>Of a volume fit that was given no ground: its σ⁰ in vv at 40° and the middle frequency, linear.</summary>
    public Estimate? GroundSigma0 { get; init; }

    /// <summary>A surface fit that takes the model and the calibration as exact. For measured data, give the errors.</summary>
    public static Sigma0Fit Surface(
        IReadOnlyList<Observation> observations,
        Complex permittivity,
        Correlation correlation,
        CoherentFungEom1983? coherent = null
    ) => Surface(observations, SharedErrors.None, permittivity, correlation, coherent);

    /// <summary>
    /// Roughness and correlation length, by <see cref="IemFung1992"/>. The rms height is searched up to ks = 3.
    /// </summary>
    /// <param name="observations">At several angles.</param>
    /// <param name="errors">Usually <see cref="SharedErrors.Surface"/>.</param>
    /// <param name="permittivity">Of the surface.</param>
    /// <param name="correlation">The shape of its correlation function.</param>
    /// <param name="coherent">Adds the coherent term, for looks near nadir.</param>
    public static Sigma0Fit Surface(
        IReadOnlyList<Observation> observations,
        SharedErrors errors,
        Complex permittivity,
        Correlation correlation,
        CoherentFungEom1983? coherent = null
    )
    {
        Inversion.Check(observations);
        return Inversion.Fit(observations, SurfaceInversion.Of(observations, permittivity, correlation, coherent), errors);
    }

    /// <summary>A volume fit that takes the model, the calibration and the ground as exact. For measured data, give the errors.
    /// </summary>
    public static Sigma0Fit Volume(
        IReadOnlyList<Observation> observations,
        Func<double, GrainsRayleigh1871> grains,
        double densityKgM3,
        double? grainRadiusM,
        double? depthM,
        double groundSigma0 = 0,
        double deviationFactor = 1
    ) => Volume(observations, SharedErrors.None, grains, densityKgM3, grainRadiusM, depthM, groundSigma0, deviationFactor);

    /// <summary>Grain radius, depth or both, by <see cref="AttemaUlaby1978"/>. Whichever is null is fitted.</summary>
    /// <param name="observations">Both unknowns need several frequencies.</param>
    /// <param name="errors">Usually <see cref="SharedErrors.Volume"/>.</param>
    /// <param name="grains">The ice at a frequency in GHz.</param>
    /// <param name="densityKgM3">Of the snow.</param>
    /// <param name="grainRadiusM">If known.</param>
    /// <param name="depthM">If known; infinite for thick snow.</param>
    /// <param name="groundSigma0">Of the ground below, linear, if known.</param>
    /// <param name="deviationFactor">See <see cref="DeviationYurchak2009"/>.</param>
    public static Sigma0Fit Volume(
        IReadOnlyList<Observation> observations,
        SharedErrors errors,
        Func<double, GrainsRayleigh1871> grains,
        double densityKgM3,
        double? grainRadiusM,
        double? depthM,
        double? groundSigma0 = null,
        double deviationFactor = 1
    )
    {
        Inversion.Check(observations);
        Sigma0Fit fit = Inversion.Fit(
            observations,
            VolumeInversion.Of(observations, grains, densityKgM3, grainRadiusM, depthM, groundSigma0, deviationFactor),
            errors
        );
        if (errors.ModelDb > 0 && VolumeInversion.Objection(observations, fit) is { } objection)
        {
            fit = fit with
            {
                Parameters = new OrderedDictionary<string, Estimate>(
                    fit.Parameters.Keys.Select(name => KeyValuePair.Create(name, Estimate.Undetermined(objection.Message)))
                ),
                Caveats = [.. fit.Caveats, objection],
            };
        }
        OrderedDictionary<string, Estimate> ofSnow = new(fit.Parameters);
        ofSnow.Remove(VolumeInversion.Ground, out Estimate? ground);
        return fit with
        {
            Parameters = ofSnow,
            GroundSigma0 = ground,
            Caveats =
            [
                .. Caveat.When(
                    ground is { Value: null },
                    "ground_unknown",
                    $"The ground's echo was not given, and the data do not determine it. The intervals allow for any."
                ),
                .. fit.Caveats,
            ],
        };
    }

    /// <summary>Microstructure and ground under a pit, or water equivalent, by <see cref="SnowpackMatzler1998"/>.</summary>
    /// <param name="observations">Of dry snow, away from nadir, as a distant radar would see it.</param>
    /// <param name="errors">Usually <see cref="SharedErrors.Snowpack"/>.</param>
    /// <param name="question">What is known and what is believed.</param>
    public static Sigma0Fit Snowpack(IReadOnlyList<Observation> observations, SharedErrors errors, SnowpackQuestion question)
    {
        Inversion.Check(observations);
        return Inversion.Fit(
            observations,
            new SnowpackInversion(observations, question, isIemExact: errors.ModelDb == 0).Model,
            errors
        );
    }
}

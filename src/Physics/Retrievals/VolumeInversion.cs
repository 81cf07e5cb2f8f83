using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Retrievals;

/// <summary>One layer of Rayleigh grains over ground, as a model to be fitted.</summary>
internal static class VolumeInversion
{
    public const string Ground = "ground_sigma0";

    // Few seasonal packs are deeper, and a model that is some dB too weak makes that up with tens of metres.
    private const double DeepestM = 5;

    // About twice what the calibrations of two bands may differ by.
    private const double LargestFallDb = 1.5;

    /// <summary>Why a fit to real snow must not be believed, however small its residuals.</summary>
    public static Caveat? Objection(IReadOnlyList<Observation> observations, Sigma0Fit fit)
    {
        double[] fallsDb =
        [
            .. from look in observations.GroupBy(each => (each.View.IncidenceDeg, each.View.IsHh))
            let bands = look.GroupBy(each => each.View.FreqGhz).OrderBy(band => band.Key).ToArray()
            where bands[^1].Key > 1.2 * bands[0].Key
            select bands[0].Average(each => each.Sigma0Db) - bands[^1].Average(each => each.Sigma0Db),
        ];
        if (fallsDb.Length > 0 && fallsDb.Average() > LargestFallDb)
            return new("falls_with_frequency", "σ⁰ falls with frequency, but dry snow's rises. The snow may be wet, or thin.");
        return fit.Parameters.GetValueOrDefault("depth_m")?.Low > DeepestM
            ? new("implausible_depth", "The model needs more snow than a winter brings, so it does not describe this pack.")
            : null;
    }

    public static ForwardModel Of(
        IReadOnlyList<Observation> observations,
        Func<double, GrainsRayleigh1871> grains,
        double densityKgM3,
        double? grainRadiusM,
        double? depthM,
        double? groundSigma0,
        double deviationFactor
    )
    {
        Require.That(
            grainRadiusM is null || depthM is null,
            nameof(depthM),
            $"must be left out if the grain radius is given, or nothing is left to fit."
        );
        Require.Depth(depthM ?? 0, nameof(depthM));
        Require.NotNegative(groundSigma0 ?? 0, nameof(groundSigma0));
        OrderedDictionary<string, Unknown> unknowns = [];
        if (grainRadiusM is null)
            unknowns["grain_radius_m"] = new(1e-5, 0.01);
        if (depthM is null)
            unknowns["depth_m"] = new(0.005, 2000);
        int depthAt = unknowns.Count - 1;

        // A ground that is not given has any level, and trends that span those of smooth and rough soils.
        GroundTrends? ground =
            groundSigma0 is null && depthM is not double.PositiveInfinity
                ? new(unknowns, observations, (Ground, new Unknown(1e-6, 10)), new(0.08, 1), new(0.7, 5), new(0.4, 1.3))
                : null;
        return new ForwardModel(
            unknowns,
            views =>
            {
                var looks = Array.ConvertAll(
                    views,
                    view => (Ice: grains(view.FreqGhz), Cosine: Wave.Cosine(view.IncidenceDeg), Ground: ground?.At(view))
                );
                return values =>
                    Array.ConvertAll(
                        looks,
                        look =>
                            AttemaUlaby1978.Sigma0(
                                look.Ice.Coefficients(grainRadiusM ?? values[0], densityKgM3),
                                depthM ?? values[depthAt],
                                look.Cosine,
                                look.Ground?.Invoke(values) ?? groundSigma0 ?? 0,
                                deviationFactor
                            )
                    );
            },
            values => grains(observations.Max(each => each.View.FreqGhz)).Validity(grainRadiusM ?? values[0], densityKgM3)
        )
        {
            Nuisances = GroundTrends.Names,
        };
    }
}

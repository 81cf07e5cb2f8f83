using System.Numerics;
using MathNet.Numerics.Distributions;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Retrievals;

/// <summary>How a co-polar σ⁰ was measured.</summary>
/// <param name="FreqGhz">The frequency.</param>
/// <param name="IncidenceDeg">0 is nadir.</param>
/// <param name="IsHh">False for vv.</param>
public readonly record struct View(double FreqGhz, double IncidenceDeg, bool IsHh);

/// <summary>One measured σ⁰.</summary>
/// <param name="View">How it was measured.</param>
/// <param name="Sigma0Db">The value.</param>
/// <param name="ErrorDb">One standard deviation. If any is unknown, all are judged from the residuals.</param>
public readonly record struct Observation(View View, double Sigma0Db, double? ErrorDb = null);

/// <summary>A model fitted to σ⁰ by least squares in decibels, with the errors taken as independent.</summary>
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
    private const int MostViews = 2000;

    /// <summary>
    /// Roughness and correlation length, by <see cref="IemFung1992"/>. The rms height is searched up to ks = 3.
    /// </summary>
    /// <param name="observations">At several angles.</param>
    /// <param name="permittivity">Of the surface.</param>
    /// <param name="correlation">The shape of its correlation function.</param>
    /// <param name="coherent">Adds the coherent term, for looks near nadir.</param>
    public static Sigma0Fit Surface(
        IReadOnlyList<Observation> observations,
        Complex permittivity,
        Correlation correlation,
        CoherentFungEom1983? coherent = null
    )
    {
        Check(observations);
        double topGhz = observations.Max(each => each.View.FreqGhz),
            wavenumber = Wave.NumberPerM(topGhz);
        RoughSurface SurfaceOf(double[] values) => new(values[0], values[1], correlation, permittivity);
        return Fit(
            observations,
            new()
            {
                ["rms_height_m"] = new(0.003 / wavenumber, Math.Min(10, 3 / wavenumber)),
                ["correlation_length_m"] = new(0.1 / wavenumber, 300 / wavenumber),
            },
            view =>
            {
                var series = new IemFung1992.Series(permittivity, correlation, view.FreqGhz, view.IncidenceDeg, !view.IsHh);
                return values =>
                    series.Sum(values[0], values[1])
                    + (
                        coherent?.Sigma0(SurfaceOf(values), view.FreqGhz, view.IncidenceDeg) is var (vv, hh)
                            ? view.IsHh
                                ? hh
                                : vv
                            : 0
                    );
            },
            values => IemFung1992.Validity(SurfaceOf(values), topGhz)
        );
    }

    /// <summary>Grain radius, depth or both, by <see cref="AttemaUlaby1978"/>. Whichever is null is fitted.</summary>
    /// <param name="observations">Both unknowns need several frequencies.</param>
    /// <param name="grains">The ice at a frequency in GHz.</param>
    /// <param name="densityKgM3">Of the snow.</param>
    /// <param name="grainRadiusM">If known.</param>
    /// <param name="depthM">If known; infinite for thick snow.</param>
    /// <param name="groundSigma0">Of the ground below, linear.</param>
    /// <param name="deviationFactor">See <see cref="DeviationYurchak2009"/>.</param>
    public static Sigma0Fit Volume(
        IReadOnlyList<Observation> observations,
        Func<double, GrainsRayleigh1871> grains,
        double densityKgM3,
        double? grainRadiusM,
        double? depthM,
        double groundSigma0 = 0,
        double deviationFactor = 1
    )
    {
        Check(observations);
        Require.That(
            grainRadiusM is null || depthM is null,
            nameof(depthM),
            $"must be left out if the grain radius is given, or nothing is left to fit."
        );
        Require.Depth(depthM ?? 0, nameof(depthM));
        OrderedDictionary<string, Unknown> unknowns = [];
        if (grainRadiusM is null)
            unknowns["grain_radius_m"] = new(1e-5, 0.01);
        if (depthM is null)
            unknowns["depth_m"] = new(0.005, 2000);
        return Fit(
            observations,
            unknowns,
            view =>
            {
                (GrainsRayleigh1871 ice, double cosine) = (grains(view.FreqGhz), Wave.Cosine(view.IncidenceDeg));
                return values =>
                    AttemaUlaby1978.Sigma0(
                        ice.Coefficients(grainRadiusM ?? values[0], densityKgM3),
                        depthM ?? values[^1],
                        cosine,
                        groundSigma0,
                        deviationFactor
                    );
            },
            values => grains(observations.Max(each => each.View.FreqGhz)).Validity(grainRadiusM ?? values[0], densityKgM3)
        );
    }

    private static void Check(IReadOnlyList<Observation> observations)
    {
        Require.That(observations.Count > 0, nameof(observations), $"must hold at least one σ⁰ in vv or hh.");
        Require.That(
            observations.DistinctBy(each => each.View).Count() <= MostViews,
            nameof(observations),
            $"may have at most {MostViews} different angles and frequencies."
        );
        foreach ((_, double sigma0Db, double? errorDb) in observations)
        {
            Require.Level(sigma0Db);
            Require.Positive(errorDb ?? 1, nameof(errorDb));
        }
    }

    private static Sigma0Fit Fit(
        IReadOnlyList<Observation> observations,
        OrderedDictionary<string, Unknown> unknowns,
        Func<View, Func<double[], double>> modelFor,
        Func<double[], IReadOnlyList<Caveat>> validity
    )
    {
        static double Db(double sigma0) => Decibels.FromPower(Math.Max(sigma0, 1e-30));
        bool hasErrors = observations.All(each => each.ErrorDb is not null);
        double Weight(Observation each) => hasErrors ? 1 / (each.ErrorDb * each.ErrorDb)!.Value : 1;

        // Repeats of one view are summed once, so that a season costs no more than a scan.
        var views = observations
            .GroupBy(each => each.View)
            .Select(group =>
            {
                double weight = group.Sum(Weight),
                    meanDb = group.Sum(each => Weight(each) * each.Sigma0Db) / weight;
                return (
                    Model: modelFor(group.Key),
                    Weight: weight,
                    MeanDb: meanDb,
                    Within: group.Sum(each => Weight(each) * Math.Pow(each.Sigma0Db - meanDb, 2))
                );
            })
            .ToArray();
        var fit = new LeastSquares(
            [.. unknowns.Values],
            values => views.Sum(view => view.Within + view.Weight * Math.Pow(Db(view.Model(values)) - view.MeanDb, 2))
        );

        int freedom = observations.Count - unknowns.Count;
        bool isPoor = hasErrors && fit.Least > ChiSquared.InvCDF(Math.Max(1, freedom), 0.99);
        double? rise =
            freedom > 0 && (isPoor || !hasErrors) ? LeastSquares.RiseFromScatter(fit.Least, freedom)
            : hasErrors ? LeastSquares.UsualRise
            : null;
        double ModelDb(View view) => Db(modelFor(view)(fit.Best));
        double rmsDb = Math.Sqrt(observations.Average(each => Math.Pow(each.Sigma0Db - ModelDb(each.View), 2)));
        return new Sigma0Fit(
            new OrderedDictionary<string, Estimate>(
                unknowns.Keys.Select(
                    (name, index) =>
                        KeyValuePair.Create(
                            name,
                            rise is { } known
                                ? fit.EstimateOf(index, known)
                                : Estimate.Undetermined("There are too few values to judge their error. Give it.")
                        )
                )
            ),
            ModelDb,
            rmsDb,
            [
                .. validity(fit.Best),
                .. Caveat.When(
                    isPoor || (!hasErrors && rmsDb > 2),
                    "poor_fit",
                    $"The model misses the data by {rmsDb:F1} dB rms, so it may not suit this scene. The intervals allow for that."
                ),
            ]
        );
    }
}

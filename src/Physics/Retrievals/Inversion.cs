using MathNet.Numerics.Distributions;

namespace SnowRadar.Physics.Retrievals;

/// <summary>A model as a fit needs it.</summary>
/// <param name="Unknowns">By names that carry their units.</param>
/// <param name="At">For a set of views, gives a function from the unknowns' values to each view's σ⁰, linear.</param>
/// <param name="Validity">Reasons to doubt the model at those values.</param>
internal sealed record ForwardModel(
    OrderedDictionary<string, Unknown> Unknowns,
    Func<View[], Func<double[], double[]>> At,
    Func<double[], IReadOnlyList<Caveat>> Validity
)
{
    /// <summary>The unknowns that only make room for what is not known, and get no estimate.</summary>
    public IReadOnlyList<string> Nuisances { get; init; } = [];
}

/// <summary>Fits any model to σ⁰, and judges whether it fits at all.</summary>
internal static class Inversion
{
    private const int MostViews = 2000;

    // The speckle of about 20 looks, given the weight of three residuals.
    private const double UsualErrorDb = 1,
        UsualErrorWeight = 3;

    // Residuals beyond this are taken for a failure of the model, unless the data's own errors say otherwise.
    private const double LargestJudgedErrorDb = 2;

    // Repeats that differ by more than this, and by more than twice their error, are not of one scene.
    private const double SteadyDb = 1;

    public static void Check(IReadOnlyList<Observation> observations)
    {
        Require.That(observations.Count > 0, nameof(observations), $"must hold at least one σ⁰ in vv or hh.");
        foreach (((double freqGhz, double incidenceDeg, _), double sigma0Db, double? errorDb) in observations)
        {
            Require.Frequency(freqGhz);
            Require.Incidence(incidenceDeg);
            Require.Level(sigma0Db);
            Require.Between(Require.Positive(errorDb ?? 1, nameof(errorDb)), 1e-5, 1e3, nameof(errorDb));
        }
    }

    public static Sigma0Fit Fit(IReadOnlyList<Observation> observations, ForwardModel model, SharedErrors shared)
    {
        ViewMean[] views = ViewMean.Of(observations);
        Require.That(
            views.Length <= MostViews,
            nameof(observations),
            $"may have at most {MostViews} different angles and frequencies."
        );
        int freedom = views.Length - model.Unknowns.Values.Count(unknown => unknown.Prior is null);
        bool hasErrors = Array.TrueForAll(views, view => view.ErrorDb is not null);
        (IProfiledFit fit, double? rise, bool isPoor, double? judgedDb) =
            hasErrors || shared != SharedErrors.None
                ? WithErrors(views, model, shared, freedom, hasErrors)
                : FromScatterAlone(views, model, freedom);

        double ModelDb(View view) => Db(model.At([view])(fit.Best)[0]);
        double rmsDb = Math.Sqrt(
            observations
                .GroupBy(each => each.View)
                .Sum(repeats => ModelDb(repeats.Key) is var db ? repeats.Sum(each => Math.Pow(each.Sigma0Db - db, 2)) : 0)
                / observations.Count
        );
        OrderedDictionary<string, Estimate> estimates = [];
        foreach ((int index, (string name, Unknown unknown)) in model.Unknowns.Index())
        {
            if (model.Nuisances.Contains(name))
                continue;
            estimates[name] =
                isPoor ? Estimate.Undetermined("The model does not fit the data.")
                : rise is { } known ? BeyondPrior(fit.EstimateOf(index, known), unknown.Prior)
                : Estimate.Undetermined("There are too few values to judge their error. Give it.");
        }
        double changeDb = views.Max(view => view.ScatterDb > 2 * (view.ErrorDb ?? 0) ? view.ScatterDb : 0);
        return new Sigma0Fit(
            estimates,
            ModelDb,
            rmsDb,
            [
                .. model.Validity(fit.Best),
                .. Caveat.When(
                    judgedDb is not null,
                    "error_assumed",
                    $"Values with no error of their own were given {judgedDb:F1} dB, judged from the residuals."
                ),
                .. Caveat.When(
                    changeDb > SteadyDb,
                    "scene_changed",
                    $"Repeats of one view differ by {changeDb:F1} dB rms, so their mean describes no one time. Fit each scan."
                ),
                .. Caveat.When(
                    isPoor,
                    "poor_fit",
                    $"The model misses the data by {rmsDb:F1} dB rms, more than all errors allow, so it gives no values."
                ),
            ]
        )
        {
            Priors = model
                .Unknowns.Where(each => each.Value.Prior is not null)
                .ToDictionary(each => each.Key, each => each.Value.Prior!),
        };
    }

    private static double Db(double sigma0) => Decibels.FromPower(Math.Max(sigma0, 1e-30));

    private static (IProfiledFit Fit, double? Rise, bool IsPoor, double? JudgedDb) WithErrors(
        ViewMean[] views,
        ForwardModel model,
        SharedErrors shared,
        int freedom,
        bool hasErrors
    )
    {
        IProfiledFit fit = Solve(views, model, shared, UsualErrorDb);
        double? judgedDb = null;
        if (!hasErrors)
        {
            double variance = (UsualErrorWeight + fit.Least) / (UsualErrorWeight + Math.Max(0, freedom));
            judgedDb = Math.Min(LargestJudgedErrorDb, UsualErrorDb * Math.Sqrt(variance));
            fit = Solve(views, model, shared, judgedDb.Value);
        }

        // Errors that are too small, but not plainly so, still widen the intervals.
        int degrees = Math.Max(1, freedom);
        double rise = LeastSquares.UsualRise * (fit.Least > ChiSquared.InvCDF(degrees, 0.95) ? fit.Least / degrees : 1);
        return (fit, rise, fit.Least > ChiSquared.InvCDF(degrees, 0.995), judgedDb);
    }

    private static (IProfiledFit Fit, double? Rise, bool IsPoor, double? JudgedDb) FromScatterAlone(
        ViewMean[] views,
        ForwardModel model,
        int freedom
    )
    {
        IProfiledFit fit = Solve(Array.ConvertAll(views, view => view with { ErrorDb = null }), model, SharedErrors.None, 1);
        return (
            fit,
            freedom > 0 ? LeastSquares.RiseFromScatter(fit.Least, freedom) : null,
            fit.Least > views.Length * LargestJudgedErrorDb * LargestJudgedErrorDb,
            null
        );
    }

    private static IProfiledFit Solve(ViewMean[] views, ForwardModel model, SharedErrors shared, double usualErrorDb)
    {
        var whitening = new Whitening(views, shared, usualErrorDb);
        Func<double[], double[]> sigma0 = model.At(Array.ConvertAll(views, view => view.View));
        double[] Residuals(double[] values) => whitening.Residuals(Array.ConvertAll(sigma0(values), Db));
        Unknown[] unknowns = [.. model.Unknowns.Values];
        return unknowns.Length <= 2 && Array.TrueForAll(unknowns, unknown => unknown.Prior is null)
            ? new LeastSquares(unknowns, values => Residuals(values) is var each ? Whitening.Dot(each, each) : 0)
            : new ProfileWalk(unknowns, Residuals);
    }

    /// <summary>An interval that is only the prior again must not pass for a measurement.</summary>
    private static Estimate BeyondPrior(Estimate estimate, Prior? prior)
    {
        if (prior is null)
            return estimate;
        double width = Math.Log(prior.High / prior.Low),
            keptWidth = Math.Log(
                Math.Min(estimate.High ?? prior.High, prior.High) / Math.Max(estimate.Low ?? prior.Low, prior.Low)
            );
        return keptWidth > 0.85 * width ? Estimate.Undetermined("The data add little to the prior.") : estimate;
    }
}

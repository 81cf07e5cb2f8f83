using SnowRadar.Edge.Fitting;
using SnowRadar.Formats;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Models;

/// <summary>From flags to a fit of σ⁰, for <c>fit</c> and <c>report</c> alike.</summary>
internal sealed class Sigma0Fitting
{
    private const string Errors = "freq-ghz error-db model-error-db calibration-error-db";

    private readonly string _model;
    private readonly double? _errorDb;
    private readonly IReadOnlyList<Caveat> _assumed = [];
    private readonly Func<IReadOnlyList<Observation>, SharedErrors, Sigma0Fit> _fit;
    private readonly SharedErrors _errors;
    private readonly bool _isCalibrationGiven;

    /// <param name="model">A key of <see cref="Flags"/>.</param>
    public Sigma0Fitting(string model, Inputs inputs)
    {
        (_model, _errorDb) = (model, inputs.Optional("error-db"));
        _isCalibrationGiven = inputs.Optional("calibration-error-db") is not null;
        SharedErrors Given(SharedErrors usual) =>
            new(
                inputs.Optional("model-error-db") ?? usual.ModelDb,
                inputs.Optional("calibration-error-db") ?? usual.CalibrationDb
            );
        switch (model)
        {
            case "surface":
                _errors = Given(SharedErrors.Surface);
                _fit = (observations, errors) =>
                    Sigma0Fit.Surface(
                        observations,
                        errors,
                        inputs.Permittivity("permittivity"),
                        inputs.Correlation,
                        inputs.Coherent
                    );
                break;
            case "volume":
                _errors = Given(SharedErrors.Volume);
                _fit = (observations, errors) =>
                    Sigma0Fit.Volume(
                        observations,
                        errors,
                        inputs.Grains,
                        inputs["density-kg-m3"],
                        inputs.Optional("grain-radius-m"),
                        inputs.Optional("depth-m"),
                        inputs.Optional("ground-sigma0-db") is null ? null : inputs.GroundSigma0,
                        inputs.DeviationFactor
                    );
                break;
            default:
                _errors = Given(SharedErrors.Snowpack);
                (SnowpackQuestion question, _assumed) = SnowpackModels.Question(inputs);
                _fit = (observations, errors) => Sigma0Fit.Snowpack(observations, errors, question);
                break;
        }
    }

    /// <summary>The flags of each model.</summary>
    public static OrderedDictionary<string, string[]> Flags { get; } =
        new()
        {
            ["surface"] = $"permittivity correlation half-beamwidth-deg source-range-m {Errors}".Split(' '),
            ["volume"] = (
                "density-kg-m3 grain-radius-m depth-m ground-sigma0-db ice-permittivity temperature-c "
                + $"radius-cv poisson-index {Errors}"
            ).Split(' '),
            ["snowpack"] = $"{SnowpackModels.PitFlags} {SnowpackModels.PriorFlags} {SnowpackModels.GroundFlags} {Errors}".Split(
                ' '
            ),
        };

    public SharedErrors ErrorsOf(IEnumerable<ResultRecord> results) =>
        _isCalibrationGiven ? _errors : new(_errors.ModelDb, Sigma0Observations.CalibrationDbOf(results.Where(Takes)));

    public bool Takes(ResultRecord result) =>
        Sigma0Observations.IsUsable(result)
        && (_model == "surface" || Sigma0Observations.IsDry(result))
        && (_model != "snowpack" || result.IncidenceDeg >= SnowpackMatzler1998.LeastIncidenceDeg);

    public IReadOnlyList<Observation> Observations(IEnumerable<ResultRecord> results) =>
        Sigma0Observations.From(results.Where(Takes), _errorDb);

    /// <summary>Why <see cref="Takes"/> refuses some of these, if it does.</summary>
    public IEnumerable<Caveat> LeftOut(IEnumerable<ResultRecord> results)
    {
        List<ResultRecord> refused = [.. results.Where(result => !Takes(result))];
        if (refused.Count == 0)
            return [];
        string flags = string.Join(", ", refused.SelectMany(result => result.Flags).Distinct()),
            nadir = _model == "snowpack" ? " or for being near nadir" : "";
        return
        [
            new(
                "results_left_out",
                $"{refused.Count} results were left out for their flags{(flags.Length > 0 ? $" ({flags})" : "")}{nadir}."
            ),
        ];
    }

    /// <summary>Its caveats hold the flags of the results that went into it.</summary>
    public Sigma0Fit Fit(IReadOnlyList<ResultRecord> results)
    {
        List<ResultRecord> taken = [.. results.Where(Takes)];
        if (taken.Count == 0 && LeftOut(results).FirstOrDefault() is { } reason)
            throw new InputException($"nothing is left to fit: {reason.Message}");
        Sigma0Fit fit = _fit(Observations(taken), ErrorsOf(taken));
        return fit with
        {
            Caveats =
            [
                .. LeftOut(results),
                .. Sigma0Observations.CaveatsOf(taken.SelectMany(result => result.Flags)),
                .. _model == "surface" ? [] : Sigma0Observations.NearRangeOf(taken),
                .. _assumed,
                .. fit.Caveats,
            ],
        };
    }
}

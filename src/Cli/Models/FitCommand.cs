using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Fitting;
using SnowRadar.Edge.Results;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using ResultRecord = SnowRadar.Telemetry.Messages.ResultRecord;

namespace SnowRadar.Cli.Models;

internal static class FitCommand
{
    private const string Sweeps = "A campaign file or a node's data folder.";

    public static Command Create() =>
        new("fit", "Retrieve snow and ice properties, with 90% intervals.")
        {
            Sigma0FitCommand.Create("surface", "Roughness and correlation length, from σ⁰ at several angles."),
            Sigma0FitCommand.Create("volume", "Grain radius, depth or both, from σ⁰. What is not given is fitted."),
            Sigma0FitCommand.Create(
                "snowpack",
                "The microstructure's scale and the ground under a pit, or water equivalent under priors."
            ),
            MeltCommand.Create(),
            Fit(
                new("extinction", "Extinction, from σ⁰ by a ground radar and by a satellite."),
                "ground-db satellite-db error-db range-m incidence-deg beamwidth-deg snow-permittivity".Split(' '),
                FitExtinction
            ),
            Fit(
                new("beamwidth", "Beamwidth, from a plate's echo against angle.")
                {
                    new Argument<string>("FILE") { Description = "A table with angle_deg and level_db." },
                },
                [],
                FitBeamwidth
            ),
            Fit(
                SourceArgument.AddTo(
                    new("nadir", "Snow depth, density and water equivalent, from the two echoes of each nadir look."),
                    Sweeps
                ),
                [],
                FitNadir
            ),
            Fit(
                SourceArgument.AddTo(
                    new("stare", "The amplitudes of each look's spots, against Rayleigh and Rice."),
                    $"{Sweeps} Or a table with a column amplitude."
                ),
                [],
                FitStare
            ),
        };

    private static Command Fit(Command command, string[] flags, Func<ParseResult, Inputs, int> fit)
    {
        ModelFlags.AddTo(command, flags).Add(Printer.Format);
        command.SetAction(parse => fit(parse, ModelFlags.Single(parse)));
        return command;
    }

    private static int FitExtinction(ParseResult parse, Inputs inputs)
    {
        var geometry = VolumeModels.Geometry(inputs);
        double errorDb = inputs.Optional("error-db") ?? 1;
        Estimate extinction = ExtinctionFromPair.Retrieve(geometry, inputs["ground-db"], inputs["satellite-db"], errorDb);
        FitPrinter.Print(
            parse,
            [("extinction_per_m", extinction), ("two_way_penetration_m", extinction.Times(2).Reciprocal())],
            new Answer { ["error_db"] = errorDb }.Doubting(geometry.Validity),
            []
        );
        return ExitCode.Success;
    }

    private static int FitBeamwidth(ParseResult parse, Inputs inputs)
    {
        var fit = PlateBeamwidth.Fit(PlateEchoes.Read(parse.GetRequiredValue<string>("FILE")));
        FitPrinter.Print(
            parse,
            [("beamwidth_deg", fit.HalfBeamwidthDeg.Times(2)), ("half_beamwidth_deg", fit.HalfBeamwidthDeg)],
            new Answer { ["observations"] = fit.ResidualsDb.Count, ["boresight_deg"] = fit.BoresightDeg },
            fit.ResidualsDb.Select(each =>
                new Answer { ["angle_deg"] = each.AngleDeg, ["residual_db"] = Math.Round(each.ResidualDb, 3) }.Row
            )
        );
        return ExitCode.Success;
    }

    private static int FitNadir(ParseResult parse, Inputs inputs)
    {
        ResultSource source = SourceArgument.Open(parse);
        FitPrinter.PrintLooks(
            parse,
            NadirLook
                .AllIn(source)
                .Select(look =>
                    (
                        (ResultRecord?)look.Result,
                        new Answer()
                            .With("snow_depth", "_m", look.Snow.DepthM)
                            .With("snow_water_equivalent", "_mm", look.Snow.WaterEquivalentMm)
                            .With("snow_density", "_kg_m3", look.Snow.DensityKgM3)
                            .Doubting(look.Snow.Caveats)
                    )
                )
        );
        return ExitCode.After(source);
    }

    private static int FitStare(ParseResult parse, Inputs inputs)
    {
        ResultSource source = SourceArgument.Open(parse);
        FitPrinter.PrintLooks(
            parse,
            Stare
                .AllIn(source)
                .Select(stare =>
                {
                    var fit = AmplitudeDistribution.Fit(stare.Amplitudes);
                    var answer = new Answer
                    {
                        ["spots"] = stare.Amplitudes.Count,
                        Row = { ["distribution"] = fit.RiceK.Low is null ? "rayleigh" : "rice" },
                        ["rayleigh_distance"] = fit.RayleighDistance,
                        ["rice_distance"] = fit.RiceDistance,
                    };
                    if (Printer.FormatOf(parse) == OutputFormat.Json)
                        answer.Row["histogram"] = new JsonArray([
                            .. fit.Histogram.Select(bar =>
                                new Answer
                                {
                                    ["amplitude"] = bar.Amplitude,
                                    ["observed"] = bar.Observed,
                                    ["rayleigh"] = bar.Rayleigh,
                                    ["rice"] = bar.Rice,
                                }.Row
                            ),
                        ]);
                    return (stare.Result, answer.With("rice_k", "", fit.RiceK).Doubting(fit.Caveats));
                })
        );
        return ExitCode.After(source);
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Fitting;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Results;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using ResultRecord = SnowRadar.Telemetry.Messages.ResultRecord;

namespace SnowRadar.Cli.Models;

/// <summary>The fits of a model to σ⁰: once to a whole source, or to each of its scans.</summary>
internal static class Sigma0FitCommand
{
    public static Command Create(string model, string description)
    {
        var by = new Option<string>("--by") { Description = "One fit for each scan, as a series over time." }.AcceptOnlyFromAmong(
            "scan"
        );
        Command command = ModelFlags.AddTo(SourceArgument.AddTo(new(model, description)), Sigma0Fitting.Flags[model]);
        command.Add(by);
        command.Add(Printer.Format);
        command.SetAction(parse =>
        {
            Inputs inputs = ModelFlags.Single(parse);
            var fitting = new Sigma0Fitting(model, inputs);
            ResultSource source = SourceArgument.Open(parse);
            IReadOnlyList<ResultRecord> results = source.Load(inputs.Optional("freq-ghz")).Results;
            if (parse.GetValue(by) is null || fitting.Observations(results).Count == 0)
                PrintWhole(parse, fitting, results);
            else
                PrintScans(parse, fitting, results);
            return ExitCode.After(source);
        });
        return command;
    }

    private static void PrintWhole(ParseResult parse, Sigma0Fitting fitting, IReadOnlyList<ResultRecord> results)
    {
        Sigma0Fit fit = fitting.Fit(results);
        IReadOnlyList<Observation> observations = fitting.Observations(results);
        IEnumerable<JsonObject> residuals = observations.Select(each =>
            new Answer
            {
                ["freq_ghz"] = each.View.FreqGhz,
                ["incidence_deg"] = each.View.IncidenceDeg,
                Row = { ["polarisation"] = each.View.IsHh ? "hh" : "vv" },
                ["sigma0_db"] = each.Sigma0Db,
                ["residual_db"] = Math.Round(each.Sigma0Db - fit.ModelDb(each.View), 3),
            }.Row
        );
        FitPrinter.Print(
            parse,
            Parameters(fit),
            WithAssumptions(parse, Summary(fit, observations.Count), fitting.ErrorsOf(results), fit),
            residuals
        );
    }

    /// <summary>A row for each scan and parameter. A scan with nothing to fit keeps its rows, so that the gap shows.</summary>
    private static void PrintScans(ParseResult parse, Sigma0Fitting fitting, IReadOnlyList<ResultRecord> results)
    {
        List<(IReadOnlyList<ResultRecord> Scan, int Count, Sigma0Fit? Fit)> scans =
        [
            .. InOrder.Select(
                Scans.Of(results),
                scan =>
                    fitting.Observations(scan).Count is > 0 and int count ? (scan, count, fitting.Fit(scan)) : (scan, 0, null),
                CancellationToken.None
            ),
        ];
        Sigma0Fit first = scans.First(each => each.Fit is not null).Fit!;
        IEnumerable<JsonObject> Unfitted() =>
            first.Parameters.Keys.Select(name => new JsonObject
            {
                ["parameter"] = name,
                ["verdict"] = Answer.Word(Verdict.Undetermined),
                ["remark"] = "The scan has no σ⁰ that the model can take.",
            });
        Answer Gap(IReadOnlyList<ResultRecord> scan) =>
            new Answer { ["observations"] = 0 }.Doubting(
                fitting.LeftOut(scan),
                Sigma0Observations.CaveatsOf(scan.SelectMany(result => result.Flags))
            );
        FitPrinter.PrintScans(
            parse,
            scans.Select(each =>
                each.Fit is { } fit
                    ? (each.Scan, Parameters(fit), Summary(fit, each.Count))
                    : (each.Scan, Unfitted(), Gap(each.Scan))
            ),
            WithAssumptions(parse, new Answer(), fitting.ErrorsOf(results), first).Row
        );
    }

    private static IEnumerable<JsonObject> Parameters(Sigma0Fit fit) =>
        fit.Parameters.Select(each =>
        {
            JsonObject row = Answer.Describe(each.Key, each.Value);
            if (fit.Priors.GetValueOrDefault(each.Key) is { } prior)
                (row["prior_low"], row["prior_high"]) = (prior.Low, prior.High);
            return row;
        });

    private static Answer Summary(Sigma0Fit fit, int observations)
    {
        static double? Db(double? sigma0) => sigma0 is { } known ? Decibels.FromPower(known) : null;
        var summary = new Answer { ["observations"] = observations, ["rms_residual_db"] = fit.RmsResidualDb };
        if (fit.GroundSigma0 is { } ground)
        {
            (summary["ground_sigma0_db"], summary["ground_sigma0_low_db"], summary["ground_sigma0_high_db"]) = (
                Db(ground.Value),
                Db(ground.Low),
                Db(ground.High)
            );
            summary.Row["ground_verdict"] = Answer.Word(ground.Verdict);
        }
        return summary.Doubting(fit.Caveats);
    }

    private static Answer WithAssumptions(ParseResult parse, Answer summary, SharedErrors errors, Sigma0Fit fit)
    {
        (summary["model_error_db"], summary["calibration_error_db"]) = (errors.ModelDb, errors.CalibrationDb);
        if (Printer.FormatOf(parse) == OutputFormat.Json && fit.Priors.Count > 0)
            summary.Row["priors"] = new JsonArray([
                .. fit.Priors.Select(each =>
                    new Answer
                    {
                        Row = { ["parameter"] = each.Key },
                        ["low"] = each.Value.Low,
                        ["high"] = each.Value.High,
                    }.Row
                ),
            ]);
        return summary;
    }
}

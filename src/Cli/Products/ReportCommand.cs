using System.CommandLine;
using SnowRadar.Cli.Models;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Fitting;
using SnowRadar.Edge.Results;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Station.Dashboard;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Products;

internal static class ReportCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "report.html",
        };
        var model = new Option<string>("--fit")
        {
            Description = "Fit this model to the newest results, and draw it over them. It takes the flags of fit.",
        }.AcceptOnlyFromAmong([.. Sigma0Fitting.Flags.Keys]);
        var measured = new Option<string>("--measured")
        {
            Description = "A table of snow depth or water equivalent against time, to draw over the results.",
            HelpName = "FILE",
        };
        Command command = SourceArgument.AddTo(
            new Command("report", "Write one HTML file of charts that needs nothing else.") { output, model, measured }
        );
        ModelFlags.AddTo(command, Sigma0Fitting.Flags.Values.SelectMany(flags => flags).Distinct());
        command.SetAction(parse =>
        {
            string? measurements = parse.GetValue(measured);
            TableOptions table = TableFlags.Of(parse) with { AllowsUnknownNames = measurements is not null };
            (ResultSource source, Inputs inputs) = (SourceArgument.Open(parse, table), ModelFlags.Single(parse));
            OutputFile.RefuseIfSource(parse.GetRequiredValue(output), source.Path);
            OutputFile.RefuseIfSource(parse.GetRequiredValue(output), measurements ?? source.Path);
            double? freqGhz = inputs.Optional("freq-ghz");
            (IReadOnlyList<ResultRecord> results, IReadOnlyList<ProfileRecord> profiles) = parse.GetValue(model) is null
                ? source.LoadAnyBand(freqGhz)
                : source.Load(freqGhz);
            if (results.DistinctBy(result => result.Node).Count() > 1)
                throw new InputException("a report is about one node. Choose it with --node.");
            results = Report.WithBandsApart(results);
            var report = new Report(
                results[0].Node ?? Path.GetFileName(Path.TrimEndingDirectorySeparator(source.Path)),
                results,
                profiles
            )
            {
                Scans = [.. Scans.Of(results)],
                Measured = measurements is null ? [] : MeasurementTable.Read(measurements, table),
            };
            if (parse.GetValue(model) is { } name)
                report = WithFit(report, new Sigma0Fitting(name, inputs));
            OutputFile.WriteText(parse.GetRequiredValue(output), text => text.Write(report.ToHtml()));
            Printer.Progress(parse, $"Wrote {parse.GetValue(output)}.");
            return ExitCode.After(source);
        });
        return command;
    }

    private static Report WithFit(Report report, Sigma0Fitting fitting)
    {
        Sigma0Fit fit = fitting.Fit(report.Latest);
        List<ResultRecord> taken = [.. report.Latest.Where(fitting.Takes)];
        List<string[]> rows = [.. fit.Parameters.Select(each => Row(each.Key, each.Value, value => value))];
        if (fit.GroundSigma0 is { } ground)
            rows.Add(Row("ground_sigma0_db", ground, Decibels.FromPower));
        List<string> remarks = [.. fit.Caveats.Select(caveat => caveat.Message)];
        if (taken.Exists(result => (result.Sigma0FarVvDb ?? result.Sigma0FarHhDb) is not null))
            remarks.Insert(0, "The fit is to σ⁰_far, and is drawn as σ⁰ from this mast.");
        rows.Add(["rms_residual_db", Invariant($"{fit.RmsResidualDb:0.00}"), "", string.Join(' ', remarks)]);
        return report with { Model = [.. ModelCurves.Through(taken, fit)], Fit = rows };
    }

    private static string[] Row(string name, Estimate estimate, Func<double, double> shown)
    {
        string Text(double? value) => value is { } known ? Invariant($"{shown(known):G4}") : "";
        string interval = (estimate.Low, estimate.High) switch
        {
            (null, null) => "undetermined",
            (null, _) => $"at most {Text(estimate.High)}",
            (_, null) => $"at least {Text(estimate.Low)}",
            _ => $"{Text(estimate.Low)} … {Text(estimate.High)}",
        };
        return [name, Text(estimate.Value), interval, estimate.Reason ?? ""];
    }
}

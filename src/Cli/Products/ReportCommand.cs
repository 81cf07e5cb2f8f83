using System.CommandLine;
using SnowRadar.Cli.Models;
using SnowRadar.Cli.Printing;
using SnowRadar.Formats;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Station.Dashboard;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Products;

internal static class ReportCommand
{
    private const int CurvePoints = 40;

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
        }.AcceptOnlyFromAmong("surface", "volume");
        Command command = Source.AddTo(
            new Command("report", "Write one HTML file of charts that needs nothing else.") { output, model }
        );
        ModelFlags.AddTo(command, [.. Sigma0Fitting.SurfaceFlags.Union(Sigma0Fitting.VolumeFlags)]);
        command.SetAction(parse =>
        {
            (var source, Inputs inputs) = (new Source(parse), ModelFlags.Single(parse));
            source.RefuseAsOutput(parse.GetRequiredValue(output));
            (List<ResultRecord> results, List<ProfileRecord> profiles) = source.Load(inputs.Optional("freq-ghz"));
            if (results.DistinctBy(result => result.Node).Count() > 1)
                throw new InputException("a report is about one node. Choose it with --node.");
            var report = new Report(
                results[0].Node ?? Path.GetFileName(Path.TrimEndingDirectorySeparator(source.Path)),
                results,
                profiles
            );
            if (parse.GetValue(model) is { } name)
                report = WithFit(report, Sigma0Fitting.Fit(name, Sigma0Fitting.Observe(report.Latest, inputs), inputs));
            OutputFile.WriteText(parse.GetRequiredValue(output), text => text.Write(report.ToHtml()));
            Printer.Progress(parse, $"Wrote {parse.GetValue(output)}.");
            return source.Outcome;
        });
        return command;
    }

    private static Report WithFit(Report report, Sigma0Fit fit)
    {
        double least = report.Latest.Min(result => result.IncidenceDeg),
            most = report.Latest.Max(result => result.IncidenceDeg);
        IEnumerable<double> angles = Enumerable
            .Range(0, CurvePoints)
            .Select(i => least + (most - least) * i / CurvePoints)
            .Union(report.Latest.Select(result => result.IncidenceDeg));
        return report with
        {
            Model =
            [
                .. from band in report.Latest.DistinctBy(result => result.FreqGhz)
                from angle in angles
                select new ResultRecord
                {
                    Id = "model",
                    Band = band.Band,
                    FreqGhz = band.FreqGhz,
                    StartGhz = band.StartGhz,
                    StopGhz = band.StopGhz,
                    IncidenceDeg = angle,
                    Sigma0VvDb = fit.ModelDb(new View(band.FreqGhz, angle, IsHh: false)),
                    Sigma0HhDb = fit.ModelDb(new View(band.FreqGhz, angle, IsHh: true)),
                },
            ],
            Fit =
            [
                .. fit.Parameters.Select(each =>
                    new[]
                    {
                        each.Key,
                        Invariant($"{each.Value.Value:G4}"),
                        Invariant($"{each.Value.Low:G4} … {each.Value.High:G4}"),
                        each.Value.Reason ?? "",
                    }
                ),
                [
                    "rms_residual_db",
                    Invariant($"{fit.RmsResidualDb:0.00}"),
                    "",
                    string.Join(' ', fit.Caveats.Select(caveat => caveat.Message)),
                ],
            ],
        };
    }
}

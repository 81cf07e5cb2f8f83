using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Results;

namespace SnowRadar.Cli.Files;

internal static class ProcessCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("CAMPAIGN")
        {
            Description = "A TOML file that names the settings, the calibration and the looks.",
        };
        var command = new Command("process", "Compute calibrated σ⁰ from sweep files.") { file, Printer.Format };
        command.SetAction(parse =>
        {
            var campaign = new CampaignSource(
                parse.GetRequiredValue(file),
                warning => Printer.Warn(parse, warning),
                progress: new ProgressMeter(parse).Report
            )
            {
                Tell = note => Printer.Progress(parse, note),
            };
            ResultPrinter.Print(parse, campaign.Process((look, _) => look.Results).SelectMany(results => results));
        });
        return command;
    }
}

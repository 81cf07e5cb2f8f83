using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Sources;
using SnowRadar.Edge.Results;
using SnowRadar.Formats;

namespace SnowRadar.Cli.Files;

internal static class ProcessCommand
{
    private static readonly string[] SweepEndings = [".s1p", ".s2p", ".s3p", ".s4p", ".ts", ".cti", ".csv"];

    public static Command Create()
    {
        var file = new Argument<string>("CAMPAIGN")
        {
            Description = "A TOML file that names the settings, the calibration and the looks, or the folder of a campaign.toml.",
        };
        var command = new Command("process", "Compute calibrated σ⁰ from sweep files.") { file, Printer.Format };
        command.SetAction(parse =>
        {
            var campaign = new CampaignSource(
                CampaignAt(parse.GetRequiredValue(file), warning => Printer.Warn(parse, warning)),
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

    /// <summary>A first try often names the folder, or one of the sweeps.</summary>
    private static string CampaignAt(string path, Action<string> warn) =>
        SweepEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? throw new InputException(
                "σ⁰ needs a campaign file, which names the calibration and the sweeps. snowradar profile reads one sweep alone.",
                path
            )
            : CampaignFolder.Resolve(path, warn);
}

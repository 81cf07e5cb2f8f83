using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Campaigns;
using SnowRadar.Edge.Processing;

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
            // All looks are done before any is printed, so that a bad file never leaves half a table behind.
            List<LookOutput> looks = Run(parse, Campaign.Read(parse.GetRequiredValue(file)), (output, _) => output);
            ResultPrinter.Print(parse, looks.SelectMany(look => look.Results));
        });
        return command;
    }

    /// <summary>Processes a campaign, with progress and a warning for each sweep that is left out.</summary>
    public static List<T> Run<T>(ParseResult parse, Campaign campaign, Func<LookOutput, RadarProcessor, T> finish)
    {
        foreach (string path in campaign.FilesThatAreNotSpots)
            Printer.Warn(
                parse,
                $"{path}: not taken as a spot, since the campaign names it as a target, "
                    + "background or reference. If it shows snow, σ⁰ is wrong."
            );

        var progress = new ProgressMeter(parse);
        List<T> looks = [];
        foreach (
            (IReadOnlyList<int> rejected, T look) in campaign.Process(
                (output, radar) => (output.RejectedSpots, finish(output, radar)),
                default
            )
        )
        {
            foreach (int spot in rejected)
                Printer.Warn(
                    parse,
                    $"{campaign.SpotFile(looks.Count, spot)}: left out, as spoiled by interference or a dropout."
                );
            looks.Add(look);
            progress.Report($"{looks.Count} of {campaign.LookCount} looks done.");
        }
        return looks;
    }
}

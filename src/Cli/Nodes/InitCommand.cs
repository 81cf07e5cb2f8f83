using System.CommandLine;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Formats;
using NodeName = SnowRadar.Telemetry.Messages.NodeName;

namespace SnowRadar.Cli.Nodes;

internal static class InitCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The settings file to write.",
            DefaultValueFactory = _ => "node.toml",
        };
        var name = new Option<string>("--name") { Description = "The node's name.", DefaultValueFactory = _ => "tower-1" };
        var analyser = Options.Choice("--analyser", "The network analyser.", AnalyserDriver.Litevna);
        var mount = Options.Choice("--mount", "What points the antenna.", MountDriver.Stepper);
        var bench = new Option<bool>("--bench") { Description = "Emulate the devices, so that it runs with no hardware." };
        var command = new Command("init", "Write commented settings for a node.") { file, name, analyser, mount, bench };
        command.SetAction(parse =>
        {
            string path = parse.GetRequiredValue(file);
            if (!NodeName.IsValid(parse.GetValue(name)))
                throw new InputException($"--name must be {NodeName.Rule}.");
            if (Path.Exists(path))
                throw new InputException("this is already there, and was left as it is. Name another file.", path);
            File.WriteAllText(
                path,
                SettingsTemplate.For(
                    parse.GetRequiredValue(name),
                    parse.GetValue(analyser),
                    parse.GetValue(mount),
                    parse.GetValue(bench)
                )
            );
            Printer.Progress(parse, $"Wrote {path}. Edit it, then run plan and doctor, as in: snowradar plan --config {path}");
        });
        return command;
    }
}

using System.CommandLine;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Results;
using SnowRadar.Formats;

namespace SnowRadar.Cli.Nodes;

internal static class ReprocessCommand
{
    private const string Newest = "newest";

    public static Command Create()
    {
        var config = new Option<string>("--config")
        {
            Description = "A node's settings, to use in place of the archived ones.",
            HelpName = "FILE",
        };
        var calibration = new Option<string>("--calibration")
        {
            Description = "A stored calibration, to use in place of the archived one.",
            HelpName = $"FILE|{Newest}",
        };
        var correctTarget = new Option<bool>("--correct-target")
        {
            Description = "Take the calibration target's size and range from --config, in place of the stored ones.",
        };
        var command = new Command("reprocess", "Process a node's archived sweeps again.")
        {
            NodeFile.DataOption,
            config,
            calibration,
            correctTarget,
            Printer.Format,
        };
        SelectionFlags.AddOptions(command);
        command.SetAction(
            (parse, cancellation) =>
            {
                NodeFile? file = parse.GetValue(config) is null ? null : NodeFile.Read(parse).WithSentSettings(parse);
                if (parse.GetValue(correctTarget) && file is null)
                    throw new InputException("--correct-target needs --config, which holds the right target.");
                string folder =
                    file?.Node.DataFolder
                    ?? parse.GetValue<string>("--data")
                    ?? throw new InputException("say which archive, with --data or --config.");
                var archive = new ArchiveSource(
                    folder,
                    warning => Printer.Warn(parse, warning),
                    SelectionFlags.Of(parse),
                    new ProgressMeter(parse).Report
                );
                var reprocessor = new Reprocessor(new CalibrationStore(folder, RealDisk.Instance), archive.Warn)
                {
                    Settings = file?.Node.Radars.ToDictionary(radar => radar.Name, radar => radar.Processing) ?? [],
                    TargetFor = ChooseTargets(parse, file, parse.GetValue(correctTarget)),
                    UsesNewestCalibration = parse.GetValue(calibration) == Newest,
                    Calibration = parse.GetValue(calibration) is { } path and not Newest
                        ? CalibrationStore.Read(path, RealDisk.Instance).Calibration
                        : null,
                };
                ResultPrinter.Print(
                    parse,
                    archive.Process(reprocessor, (output, _) => output.Results, cancellation).SelectMany(results => results)
                );
                return Task.FromResult(ExitCode.After(archive));
            }
        );
        return command;
    }

    /// <summary>Only the user knows whether the settings correct an old calibration or describe a later one.</summary>
    private static Func<string, TargetSettings, TargetSettings> ChooseTargets(ParseResult parse, NodeFile? file, bool corrects)
    {
        HashSet<(string, TargetSettings)> told = [];
        return (radar, stored) =>
        {
            TargetSettings? configured = file?.Node.Radars.FirstOrDefault(each => each.Name == radar)?.Target;
            if (corrects)
                return configured is null ? stored : stored.CorrectedTo(configured);
            if (stored.FindMismatch(configured) is { } mismatch && told.Add((radar, stored)))
                Printer.Warn(parse, $"radar {radar}: {mismatch} The stored one is used. If it is wrong, add --correct-target.");
            return stored;
        };
    }
}

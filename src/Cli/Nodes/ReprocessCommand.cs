using System.CommandLine;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Refilling;
using SnowRadar.Edge.Results;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Delivery;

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
        var publish = new Option<bool>("--publish")
        {
            Description = "Send the new results to the station, where they replace the old.",
        };
        var broker = Options.Broker("For --publish: the broker, in place of the one in the settings.");
        var command = new Command("reprocess", "Process a node's archived sweeps again.")
        {
            NodeFile.DataOption,
            config,
            calibration,
            correctTarget,
            publish,
            broker,
            Printer.Format,
        };
        SelectionFlags.AddOptions(command);
        command.SetAction(
            (parse, cancellation) =>
            {
                NodeFile? file = parse.GetValue(config) is null
                    ? null
                    : NodeFile.Read(parse, parse.GetValue(broker)).WithSentSettings(parse);
                if (parse.GetValue(broker) is not null && !parse.GetValue(publish))
                    throw new InputException("--broker needs --publish.");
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
                if (parse.GetValue(publish))
                {
                    var plan = new CorrectionPlan
                    {
                        Selection = SelectionFlags.Of(parse),
                        Settings = reprocessor.Settings,
                        Calibration = reprocessor.Calibration,
                        UsesNewestCalibration = reprocessor.UsesNewestCalibration,
                        Targets = TargetsToPublish(file, folder, reprocessor, parse.GetValue(correctTarget)),
                    };
                    DeliveryOptions delivery = file?.Delivery ?? new() { Link = new() { Broker = parse.GetValue(broker) } };
                    return Task.FromResult(Publish(parse, archive, plan, delivery, cancellation));
                }
                ResultPrinter.Print(
                    parse,
                    archive.Process(reprocessor, (output, _) => output.Results, cancellation).SelectMany(results => results)
                );
                return Task.FromResult(ExitCode.After(archive));
            }
        );
        return command;
    }

    private static int Publish(
        ParseResult parse,
        ArchiveSource archive,
        CorrectionPlan plan,
        DeliveryOptions delivery,
        CancellationToken cancellation
    )
    {
        if (!Directory.Exists(ArchiveSettings.FolderIn(archive.Path)))
            throw new InputException("--publish needs the node's data folder, not only its archive files.", archive.Path);
        var publisher = new Publisher(archive.Path, delivery, archive.Warn, message => Printer.Progress(parse, message));
        ResultPrinter.Print(parse, publisher.Publish(plan, cancellation));
        Printer.Progress(parse, $"{publisher.Delivered} results were delivered, and replace the old.");
        if (publisher.Shortfall is { } shortfall)
            archive.Warn(shortfall);
        return ExitCode.After(archive);
    }

    /// <summary>Without --correct-target there are none, but the user is warned where the settings and the calibration differ.</summary>
    private static Dictionary<string, TargetSettings> TargetsToPublish(
        NodeFile? file,
        string folder,
        Reprocessor reprocessor,
        bool corrects
    )
    {
        Dictionary<string, TargetSettings> targets = [];
        foreach (RadarSettings radar in file?.Node.Radars ?? [])
        {
            if (corrects && radar.Target is { } target)
                targets[radar.Name] = target;
            else if (
                (reprocessor.Calibration ?? new CalibrationStore(folder, RealDisk.Instance).Newest(radar.Name)?.Calibration) is
                { } stored
            )
                reprocessor.TargetFor(radar.Name, stored.Target);
        }
        return targets;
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

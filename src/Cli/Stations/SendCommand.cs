using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Formats;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Settings;
using Order = SnowRadar.Telemetry.Messages.Command;

namespace SnowRadar.Cli.Stations;

internal static class SendCommand
{
    public static System.CommandLine.Command Create()
    {
        var node = new Argument<string>("NODE") { Description = "The node's name." };
        string[] actions = [.. Enum.GetNames<CommandAction>().Select(name => name.ToLowerInvariant())];
        var action = new Argument<string>("ACTION")
        {
            HelpName = "ACTION",
            Description = $"One of {string.Join(", ", actions)}.",
        }.AcceptOnlyFromAmong(actions);
        var config = new Option<string>("--config")
        {
            Description = "The station's settings, or a file with an [mqtt] table, for the broker and the login 'station'.",
            HelpName = "FILE",
        };
        var broker = Options.Broker("The broker. The default is mqtt://127.0.0.1:1883.");
        var expires = Options.Duration(
            "--expires",
            "How long the command stays valid, and the node is waited for. The default is 2 min.",
            Order.LongestLife
        );
        var incidence = Options.OptionalNumber("--incidence-deg", "For scan: stare at this one angle.", 0, 85);
        var spots = Options.Count("--spots", "For scan: stare with this many spots.", 2000);
        var interval = Options.Duration(
            "--interval",
            "For schedule: the time between scans, such as 30min.",
            TimeSpan.FromDays(366)
        );
        var cron = new Option<string>("--cron") { Description = "For schedule: a cron expression, in UTC." };
        var scan = new Option<string>("--scan")
        {
            Description = "For fetch: the scan whose raw sweeps are wanted. For reprocess: only this scan.",
        };
        var file = new Option<string>("--file")
        {
            Description = "For settings: a TOML file with the angles, spots, gate, bands, retrievals or schedule to change.",
            HelpName = "FILE",
        };
        var output = new Option<string>("--output")
        {
            Description = "For fetch: the zip file to write.",
            HelpName = "FILE",
            DefaultValueFactory = _ => "sweeps.zip",
        };
        var command = new System.CommandLine.Command("send", "Command a node, and wait for its reply.")
        {
            node,
            action,
            config,
            broker,
            expires,
            incidence,
            spots,
            interval,
            cron,
            scan,
            file,
            output,
            Printer.Format,
        };
        ReprocessFlags.AddOptions(command);
        command.SetAction(
            async (parse, cancellation) =>
            {
                TimeSpan life = parse.GetValue(expires) ?? TimeSpan.FromMinutes(2);
                Order order = Order.Create(
                    Enum.Parse<CommandAction>(parse.GetRequiredValue(action), ignoreCase: true),
                    TimeProvider.System.GetUtcNow(),
                    life
                ) with
                {
                    IncidenceDeg = parse.GetValue(incidence),
                    Spots = parse.GetValue(spots),
                    IntervalS = parse.GetValue(interval)?.TotalSeconds,
                    Cron = parse.GetValue(cron),
                    Scan = parse.GetValue(scan),
                    Reprocess = ReprocessFlags.Of(parse),
                    Settings = parse.GetValue(file) is { } path ? ReadSettings(path) : null,
                };
                if (
                    (NodeName.IsValid(parse.GetValue(node)) ? order.FindFault() : $"a node's name must be {NodeName.Rule}.") is
                    { } fault
                )
                    throw new InputException(fault);

                var commander = new Commander(
                    parse.GetRequiredValue(node),
                    OperatorLink.Read(parse.GetValue(config), parse.GetValue(broker)),
                    life,
                    TimeProvider.System,
                    message => Printer.Progress(parse, message)
                );
                Reply reply =
                    order.Action == CommandAction.Fetch
                        ? await FetchAsync(commander, order, parse.GetRequiredValue(output), cancellation)
                        : await commander.SendAsync(order, cancellation);
                Printer.PrintOne(
                    parse,
                    new JsonObject
                    {
                        ["id"] = reply.Id,
                        ["ok"] = reply.Ok,
                        ["message"] = reply.Message,
                    }
                );
                return reply.Ok ? ExitCode.Success : ExitCode.Failed;
            }
        );
        return command;
    }

    /// <summary>Mistakes of TOML show here, before a slow link is waited for. The node judges the values.</summary>
    private static string ReadSettings(string path)
    {
        SettingsTable root = SettingsFile.Read(path);
        root.Table("mqtt").RefuseWritten("password");
        return SettingsFile.ReadText(path);
    }

    private static async Task<Reply> FetchAsync(Commander commander, Order order, string path, CancellationToken cancellation)
    {
        // Named for the whole file's hash, so that a later run goes on only with the same file.
        string partial = "";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            await commander.FetchAsync(
                order.Scan!,
                sha256 => File.Open(partial = $"{path}.{sha256[..12]}.partial", FileMode.OpenOrCreate),
                cancellation
            );
        }
        catch (TimeoutException silence) when (partial.Length > 0)
        {
            throw new TimeoutException($"{silence.Message} Run it again to go on from {partial}.", silence);
        }
        File.Move(partial, path, overwrite: true);
        return new Reply
        {
            Id = order.Id,
            Ok = true,
            Message = $"Wrote {path}. Unpack it, and run snowradar process on each campaign*.toml: every radar has its own.",
        };
    }
}

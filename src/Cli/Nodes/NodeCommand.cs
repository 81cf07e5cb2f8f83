using System.Collections.Concurrent;
using System.CommandLine;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Nodes;

internal static class NodeCommand
{
    public static readonly TimeSpan DeliveryPatience = TimeSpan.FromSeconds(10);

    public static Command Create()
    {
        var broker = Options.Broker("The broker, in place of the one in the settings.");
        var scans = Options.Count(
            "--scans",
            "Take this many scans now, deliver what can be delivered, print the results and exit.",
            1_000_000
        );
        var command = new Command("node", "Run a node: scan, process and deliver.")
        {
            NodeFile.ConfigOption,
            NodeFile.DataOption,
            broker,
            scans,
            Printer.Format,
        };
        command.SetAction(
            (parse, cancellation) =>
                Task.Run(
                    async () =>
                        await RunAsync(
                            parse,
                            await ReadAsync(parse, parse.GetValue(broker), cancellation),
                            parse.GetValue(scans),
                            cancellation
                        ),
                    cancellation
                )
        );
        return command;
    }

    private static async Task<NodeFile> ReadAsync(ParseResult parse, BrokerAddress? broker, CancellationToken cancellation)
    {
        try
        {
            return NodeFile.Read(parse, broker);
        }
        catch (InputException mistake)
        {
            var report = SettingsMistake.Salvage(
                parse.GetRequiredValue<string>("--config"),
                parse.GetValue<string>("--data"),
                broker
            );
            if (report is not null && await report.TellStationAsync(mistake, cancellation))
                Printer.Progress(parse, "The station has been told of the mistake.");
            throw;
        }
    }

    private static async Task<int> RunAsync(ParseResult parse, NodeFile file, int? scans, CancellationToken cancellation)
    {
        await using var rig = new NodeRig(file, cancellation, needsDisk: false);
        cancellation = rig.Stopping;
        new BenchSignal(file).Warn(parse);
        if (rig.Bench is not null)
            Printer.Progress(
                parse,
                "The devices are emulated at their real speed. A first run calibrates them, which can take minutes."
            );
        await (
            rig.Bench?.CalibrateAsync(rig.Devices, new CalibrationStore(file.Node.DataFolder, rig.Host.Disk), cancellation)
            ?? Task.CompletedTask
        );
        using var outbox = new Outbox(file.Node.DataFolder, file.Delivery);
        ConcurrentQueue<ResultRecord> results = [];
        outbox.Committed += records =>
        {
            foreach (EventRecord news in records.OfType<EventRecord>())
                Printer.Progress(
                    parse,
                    news.Severity == Severity.Info
                        ? news.Message
                        : $"{news.Severity.ToString().ToLowerInvariant()}: {news.Message}"
                );
            foreach (ResultRecord result in records.OfType<ResultRecord>().Where(_ => scans is not null))
                results.Enqueue(result);
        };
        var node = new Node(file.Node, rig.Host, rig.Devices, outbox);
        outbox.Events = node.Event;
        var link = new NodeLink(file.Node.Name, file.Delivery, outbox, scans is null ? node : null, TimeProvider.System);
        int fruitful = 0;
        await Service.RunTogetherAsync(
            [
                stopping => link.RunAsync(message => Printer.Progress(parse, message), stopping),
                scans is null ? node.RunAsync : ScanAndDeliverAsync,
            ],
            cancellation
        );
        if (scans is null)
            return ExitCode.Success;

        cancellation.ThrowIfCancellationRequested();
        if (outbox.Backlog + outbox.Refused is > 0 and long kept)
            Printer.Progress(parse, $"{kept} records are kept in the outbox, to be delivered later.");
        ResultPrinter.Print(parse, results);
        return fruitful > 0 ? ExitCode.Success : ExitCode.Failed;

        async Task ScanAndDeliverAsync(CancellationToken stopping)
        {
            fruitful = await node.RunScansAsync(scans!.Value, stopping);
            if (await link.DrainAsync(DeliveryPatience, stopping) > 0)
                return;
            await node.RefillAsync(DeliveryPatience, stopping);
            await link.DrainAsync(DeliveryPatience, stopping);
        }
    }
}

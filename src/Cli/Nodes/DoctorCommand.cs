using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Hosting;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Cli.Nodes;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var broker = Options.Broker("The broker, in place of the one in the settings.");
        var command = new Command("doctor", "Try each of a node's devices, and say what is wrong. Nothing moves.")
        {
            NodeFile.ConfigOption,
            NodeFile.DataOption,
            broker,
            Printer.Format,
        };
        command.SetAction(
            async (parse, cancellation) =>
            {
                var file = NodeFile.Read(parse, parse.GetValue(broker));
                await using var rig = new NodeRig(file, cancellation);
                cancellation = rig.Stopping;
                rig.Devices.ReportTo(news => Printer.Warn(parse, news.Message));
                List<Diagnosis> all =
                [
                    .. await Doctor.ExamineAsync(file.Node, rig.Host, rig.Devices, cancellation).ToListAsync(cancellation),
                    await TryBrokerAsync(file, cancellation),
                ];
                Printer.Print(
                    parse,
                    "checks",
                    all.Select(each => new JsonObject
                    {
                        ["part"] = each.Part,
                        ["state"] = each.IsWell ? "ok" : "FAULT",
                        ["finding"] = each.Finding,
                    })
                );
                return all.TrueForAll(each => each.IsWell) ? ExitCode.Success : ExitCode.Failed;
            }
        );
        return command;
    }

    private static async Task<Diagnosis> TryBrokerAsync(NodeFile file, CancellationToken cancellation)
    {
        BrokerAddress address = file.Delivery.Link.Broker ?? BrokerAddress.Local;
        try
        {
            await using BrokerSession session = await BrokerSession.OpenAsync(
                file.Delivery.Link,
                new BrokerClient(file.Node.Name, "doctor", _ => Task.CompletedTask),
                cancellation
            );
            return new Diagnosis("broker", true, $"{address} accepts this node.");
        }
        catch (IOException failure)
        {
            return new Diagnosis(
                "broker",
                false,
                $"{address}: {failure.Message}. Check that the station runs, and [mqtt]. Until then results wait in the outbox."
            );
        }
    }
}

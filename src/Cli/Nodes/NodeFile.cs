using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Settings;

namespace SnowRadar.Cli.Nodes;

/// <summary>A node's settings file, whole.</summary>
/// <param name="Bench">Null unless the file has a <c>[bench]</c>, which puts an emulator behind every device.</param>
internal sealed record NodeFile(NodeSettings Node, DeliveryOptions Delivery, BenchSettings? Bench)
{
    public static Option<string> ConfigOption =>
        new("--config")
        {
            Description = "The node's settings.",
            HelpName = "FILE",
            Required = true,
        };

    public static Option<string> DataOption =>
        new("--data") { Description = "The node's data folder, in place of the one in its settings.", HelpName = "DIR" };

    /// <summary>Reads the file that a command's <c>--config</c> names.</summary>
    public static NodeFile Read(ParseResult parse, BrokerAddress? broker = null) =>
        Read(parse.GetRequiredValue<string>("--config"), parse.GetValue<string>("--data"), broker);

    /// <summary>As the node has them, since a season redone without its pits or its gate would look as right as any.</summary>
    public NodeFile WithSentSettings(ParseResult parse)
    {
        NodeSettings inForce = Node.WithSent(RealDisk.Instance);
        if (!ReferenceEquals(inForce, Node))
            Printer.Progress(parse, "Settings that were sent from afar apply too, except where this file has since been edited.");
        return this with { Node = inForce };
    }

    public static NodeFile Read(string path, string? dataFolder = null, BrokerAddress? broker = null)
    {
        SettingsTable root = SettingsFile.Read(path);
        var node = NodeSettings.Read(root);
        var file = new NodeFile(
            dataFolder is null ? node : node with { DataFolder = Path.GetFullPath(dataFolder) },
            MqttSettings.ReadDelivery(root.Table("mqtt"), broker),
            BenchSettings.Read(root, node)
        );
        root.RejectUnknownKeys();
        return file;
    }
}

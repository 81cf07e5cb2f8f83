using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Files;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Cli.Nodes;

internal static class SafeCommand
{
    public static Command Create()
    {
        var command = new Command("safe", "Stop the motors and disconnect the antennas, after a node was killed or has crashed.")
        {
            NodeFile.ConfigOption,
            NodeFile.DataOption,
        };
        command.SetAction(parse =>
        {
            // Only the devices' settings are read, and nothing is written: a lost password or a failed disk must not stop it.
            SettingsTable root = SettingsFile.Read(parse.GetRequiredValue<string>("--config"));
            var node = NodeSettings.Read(root);
            if (root.Has("bench"))
            {
                Printer.Progress(parse, "These settings have a [bench], so no real pin is touched.");
                return;
            }

            string folder = parse.GetValue<string>("--data") ?? node.DataFolder;
            if (DataFolder.IsLocked(folder, "node"))
                throw new IOException($"{folder} is in use by another snowradar, which has the pins. Stop it, or send it park.");
            using var hardware = new SystemHardware(node.Gpio.Open);
            if (new NodeDevices(node, hardware, TimeProvider.System).MakeSafe() is { } failure)
                throw new DeviceException(DeviceFault.Disconnected, failure);
            Printer.Progress(parse, "Every output is in its safe state.");
        });
        return command;
    }
}

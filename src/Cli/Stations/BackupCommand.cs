using System.CommandLine;
using System.Text.Json.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Station;
using SnowRadar.Station.Storage;

namespace SnowRadar.Cli.Stations;

internal static class BackupCommand
{
    public static Command Create()
    {
        var config = new Option<string>("--config") { Description = "The station's settings.", HelpName = "FILE" };
        var data = new Option<string>("--data") { Description = "Where the station keeps its database.", HelpName = "DIR" };
        var output = new Option<string>("--output")
        {
            Description = "The file to write. It can take the place of station.db.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("backup", "Copy a station's store safely, even while it runs.")
        {
            config,
            data,
            output,
            Printer.Format,
        };
        command.SetAction(parse =>
        {
            string folder = parse.GetValue(data) ?? StationFile.Read(parse.GetValue(config), null).DataFolder,
                path = parse.GetRequiredValue(output);
            long records = StoreBackup.Write(folder, path);
            Printer.PrintOne(
                parse,
                new JsonObject
                {
                    ["file"] = path,
                    ["records"] = records,
                    ["bytes"] = new FileInfo(path).Length,
                }
            );
        });
        return command;
    }
}

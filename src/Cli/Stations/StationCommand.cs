using System.CommandLine;
using Microsoft.Extensions.Hosting.Systemd;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Station;

namespace SnowRadar.Cli.Stations;

internal static class StationCommand
{
    public static Command Create()
    {
        var config = new Option<string>("--config") { Description = "The station's settings.", HelpName = "FILE" };
        var data = new Option<string>("--data") { Description = "Where the station keeps its database.", HelpName = "DIR" };
        var broker = Options.Broker("Use this broker in place of the station's own.");
        var listen = Options.Endpoint("--listen", "Where the dashboard listens. The default is 127.0.0.1:8080.");
        var mqttListen = Options.Endpoint(
            "--mqtt-listen",
            "Where the station's own broker listens. The default is 127.0.0.1:1883."
        );
        var command = new Command("station", "Run a base station: broker, store, HTTP API and dashboard.")
        {
            config,
            data,
            broker,
            listen,
            mqttListen,
        };
        if (StationProgram.IsApart)
            return StationProgram.HandsOver(command);
        command.SetAction(
            async (parse, cancellation) =>
            {
                StationSettings settings = StationFile.Read(parse.GetValue(config), parse.GetValue(broker));
                settings = settings with
                {
                    DataFolder = parse.GetValue(data) ?? settings.DataFolder,
                    Http = parse.GetValue(listen) ?? settings.Http,
                    Broker = settings.Broker with { Listen = parse.GetValue(mqttListen) ?? settings.Broker.Listen },
                };
                await using BaseStation station = await BaseStation.StartAsync(
                    settings,
                    TimeProvider.System,
                    message => Printer.Progress(parse, message),
                    cancellation
                );
                Printer.Progress(
                    parse,
                    $"Dashboard: {station.Dashboard}\nBroker:    {station.Broker}\n"
                        + $"Data:      {Path.GetFullPath(settings.DataFolder)}"
                );
                new SystemdNotifier().Notify(ServiceState.Ready);
                await Service.RunTogetherAsync([station.Running.WaitAsync], cancellation);
            }
        );
        return command;
    }
}

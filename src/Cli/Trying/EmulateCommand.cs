using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Edge.Devices;
using SnowRadar.Formats;
using SnowRadar.Simulation;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Cli.Trying;

internal static class EmulateCommand
{
    public static Command Create()
    {
        var kind = new Argument<string>("KIND")
        {
            HelpName = "KIND",
            Description = $"One of {string.Join(", ", LoneInstrument.Kinds)}.",
        }.AcceptOnlyFromAmong([.. LoneInstrument.Kinds]);
        var listen = Options.Endpoint("--listen", "Serve on this TCP port.");
        var serial = new Option<string>("--serial")
        {
            Description = "Serve on this serial port. If there is none, a pseudo-terminal is made there.",
            HelpName = "PATH",
        };
        var command = new Command("emulate", "Run one emulated instrument for other programs to talk to.")
        {
            kind,
            listen,
            serial,
        };
        command.SetAction(
            async (parse, cancellation) =>
            {
                await using EmulatorHost host = Serve(
                    LoneInstrument.Create(parse.GetRequiredValue(kind), TimeProvider.System),
                    parse.GetValue(listen),
                    parse.GetValue(serial)
                );
                Printer.Progress(parse, $"Emulating {parse.GetValue(kind)} on {host.Address}. Ctrl+C stops it.");
                await Service.RunTogetherAsync([host.Serving.WaitAsync], cancellation);
            }
        );
        return command;
    }

    private static EmulatorHost Serve(WireEmulator device, IPEndPoint? endpoint, string? path)
    {
        if ((endpoint is null) == (path is null))
            throw new InputException("say where to serve, with either --listen HOST:PORT or --serial PATH.");
        try
        {
            if (path is null)
                return EmulatorHost.OnTcp(device, endpoint);
            if (!Path.Exists(path) && !OperatingSystem.IsWindows())
                return EmulatorHost.OnPseudoTerminal(device, path);
            using var ports = new SystemHardware(new GpioSettings().Open);
            return EmulatorHost.OnSerialPort(device, ports.OpenSerial(path, 115_200), path);
        }
        catch (Exception failure) when (failure is SocketException or IOException)
        {
            throw new IOException($"Cannot serve on {path ?? endpoint!.ToString()}: {failure.Message}.", failure);
        }
    }
}

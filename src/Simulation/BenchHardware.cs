using System.Device.Gpio;
using System.Device.I2c;
using SnowRadar.Edge.Devices;
using SnowRadar.Simulation.Gpio;
using SnowRadar.Simulation.Sensors;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Simulation;

/// <summary>
/// A computer's ports with emulators behind them. Whatever address the settings name, nothing leaves this machine.
/// </summary>
/// <remarks>
/// On the real clock the drivers open a real pseudo-terminal or a socket on 127.0.0.1. On a virtual one the wires are in
/// memory, since the operating system cannot follow it.
/// </remarks>
public sealed class BenchHardware : IHardware, IAsyncDisposable
{
    private readonly TimeProvider _time;
    private readonly SystemHardware _system;
    private readonly Dictionary<LinkSettings, EmulatorHost> _hosts = [];

    internal BenchHardware(TimeProvider time) => (_time, _system) = (time, new SystemHardware(() => new GpioController(Pins)));

    public SimulatedGpio Pins { get; } = new();

    public Dictionary<LinkSettings, WireEmulator> Wired { get; } = [];

    public Dictionary<I2cAddress, RegisterChip> Chips { get; } = [];

    public Dictionary<string, Func<string>> SystemFiles { get; } = [];

    public GpioController Gpio => _system.Gpio;

    public Stream OpenSerial(string path, int baud)
    {
        var link = new SerialLink(path, baud);
        return _time is VirtualTime || OperatingSystem.IsWindows()
            ? Behind(link).OpenSerial()
            : _system.OpenSerial(HostOf(link, device => EmulatorHost.OnPseudoTerminal(device)).Address, baud);
    }

    public Task<Stream> ConnectTcpAsync(string host, int port, CancellationToken cancellation)
    {
        var link = new TcpLink(host, port);
        return _time is VirtualTime
            ? Task.FromResult(Behind(link).OpenSocket())
            : _system.ConnectTcpAsync("127.0.0.1", HostOf(link, device => EmulatorHost.OnTcp(device)).Port, cancellation);
    }

    public I2cDevice OpenI2c(int bus, int address) =>
        Chips.GetValueOrDefault(new I2cAddress(bus, address))?.Open(bus, address)
        ?? throw new IOException("no chip acknowledges");

    public string ReadSystemFile(string path) =>
        SystemFiles.GetValueOrDefault(path)?.Invoke() ?? throw new FileNotFoundException(null, path);

    public void SpinWait(TimeSpan duration)
    {
        if (_time is VirtualTime virtualTime)
            virtualTime.Advance(duration);
        else
            _system.SpinWait(duration);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (EmulatorHost host in _hosts.Values)
            await host.DisposeAsync();
        _system.Dispose();
    }

    private WireEmulator Behind(LinkSettings link) => Wired.GetValueOrDefault(link) ?? throw new IOException("nothing is there");

    private EmulatorHost HostOf(LinkSettings link, Func<WireEmulator, EmulatorHost> start) =>
        _hosts.TryGetValue(link, out EmulatorHost? host) ? host : _hosts[link] = start(Behind(link));
}

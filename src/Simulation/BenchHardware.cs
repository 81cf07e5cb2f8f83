using System.Device.Gpio;
using System.Device.I2c;
using System.Diagnostics;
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
    /// <summary>How much of a sleep that lasted too long the next steps may make up for.</summary>
    private static readonly TimeSpan MostAhead = TimeSpan.FromMilliseconds(20);

    private readonly TimeProvider _time;
    private readonly SystemHardware _system;
    private readonly Dictionary<LinkSettings, EmulatorHost> _hosts = [];
    private TimeSpan _owed;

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
            SleepOff(duration);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (EmulatorHost host in _hosts.Values)
            await host.DisposeAsync();
        _system.Dispose();
    }

    /// <summary>An emulated motor needs no even steps, so short waits are saved up and slept, and no core spins.</summary>
    private void SleepOff(TimeSpan duration)
    {
        _owed += duration;
        if (_owed < TimeSpan.FromMilliseconds(1))
            return;
        long start = Stopwatch.GetTimestamp();
        Thread.Sleep(_owed);
        _owed = TimeSpan.FromTicks(Math.Max((_owed - Stopwatch.GetElapsedTime(start)).Ticks, -MostAhead.Ticks));
    }

    private WireEmulator Behind(LinkSettings link) => Wired.GetValueOrDefault(link) ?? throw new IOException("nothing is there");

    private EmulatorHost HostOf(LinkSettings link, Func<WireEmulator, EmulatorHost> start) =>
        _hosts.TryGetValue(link, out EmulatorHost? host) ? host : _hosts[link] = start(Behind(link));
}

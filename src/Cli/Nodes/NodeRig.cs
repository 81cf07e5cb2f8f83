using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Files;

namespace SnowRadar.Cli.Nodes;

/// <summary>
/// A node's devices, real or emulated, held together with the lock on its data folder. Their outputs are made safe before
/// anything else is done, on a signal, and in the end.
/// </summary>
internal sealed class NodeRig : IAsyncDisposable
{
    private readonly IDisposable _folderLock;
    private readonly SignalGuard _guard;

    /// <param name="needsDisk">False goes on with a data folder that cannot be written.</param>
    public NodeRig(NodeFile file, CancellationToken cancellation, bool needsDisk = true)
    {
        if (file.Bench is var (snow, seed))
        {
            (int groundSeed, int noiseSeed) = BenchSeeds.For(file.Node.DataFolder, seed);
            Bench = new Simulation.Bench(file.Node, TimeProvider.System, groundSeed, noiseSeed);
            Bench.Site.Weather = _ => snow;
            Bench.Site.TargetFaults = file.Bench.TargetFaults;
        }
        Host = NodeHost.ThisComputer(Bench is null ? new SystemHardware(file.Node.Gpio.Open) : Bench.Hardware);
        Devices = new NodeDevices(file.Node, Host.Hardware, Host.Time);

        // Before the disk is written, since it may be what ended the last run. Node and doctor report a pin that fails.
        if (!DataFolder.IsLocked(file.Node.DataFolder, "node"))
            Devices.MakeSafe();
        _folderLock = NodeFolder.Claim(file.Node.DataFolder, isSimulated: file.Bench is not null, needsDisk);

        // Drivers of its own, on the same pins, since a driver takes one caller at a time.
        var spare = new NodeDevices(file.Node, Host.Hardware, Host.Time);
        _guard = new SignalGuard(() => spare.MakeSafe(), cancellation);
    }

    public Simulation.Bench? Bench { get; }

    public NodeHost Host { get; }

    public NodeDevices Devices { get; }

    /// <summary>Use it in place of the command's own token, which knows only SIGINT and SIGTERM.</summary>
    public CancellationToken Stopping => _guard.Stopping;

    public async ValueTask DisposeAsync()
    {
        await Devices.DisposeAsync();
        _guard.Dispose();
        if (Bench is not null)
            await Bench.Hardware.DisposeAsync();
        (Host.Hardware as IDisposable)?.Dispose();
        _folderLock.Dispose();
    }
}

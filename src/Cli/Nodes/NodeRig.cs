using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Hosting;

namespace SnowRadar.Cli.Nodes;

/// <summary>A node's devices, real or emulated, held together with the lock on its data folder.</summary>
internal sealed class NodeRig : IAsyncDisposable
{
    private readonly IDisposable _folderLock;

    public NodeRig(NodeFile file)
    {
        _folderLock = NodeFolder.Claim(file.Node.DataFolder, isSimulated: file.Bench is not null);
        if (file.Bench is var (snow, seed))
        {
            Bench = new Simulation.Bench(file.Node, TimeProvider.System, seed ?? Random.Shared.Next());
            Bench.Site.Weather = _ => snow;
        }
        Host = NodeHost.ThisComputer(Bench is null ? new SystemHardware(file.Node.Gpio.Open) : Bench.Hardware);
        Devices = new NodeDevices(file.Node, Host.Hardware, Host.Time);
    }

    public Simulation.Bench? Bench { get; }

    public NodeHost Host { get; }

    public NodeDevices Devices { get; }

    public async ValueTask DisposeAsync()
    {
        await Devices.DisposeAsync();
        if (Bench is not null)
            await Bench.Hardware.DisposeAsync();
        (Host.Hardware as IDisposable)?.Dispose();
        _folderLock.Dispose();
    }
}

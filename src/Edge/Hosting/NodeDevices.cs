using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Sensors;

namespace SnowRadar.Edge.Hosting;

/// <summary>
/// The drivers that a node's settings call for. Disposing them stops the motors and switches the analysers off.
/// </summary>
public sealed class NodeDevices(NodeSettings settings, IHardware hardware, TimeProvider time) : IAsyncDisposable
{
    public IMount Mount { get; } = new Mount(settings.Mount, hardware, time);

    /// <summary>In the order of the settings.</summary>
    public IReadOnlyList<IRadar> Radars { get; } = [.. settings.Radars.Select(radar => new Radar(radar, hardware, time))];

    public IReadOnlyList<ISensor> Sensors { get; } = [.. settings.Sensors.Select(sensor => sensor.Create(hardware, time))];

    public IEnumerable<IDevice> All => [Mount, .. Radars, .. Sensors];

    public async ValueTask DisposeAsync()
    {
        foreach (IDevice device in All)
            await device.DisposeAsync();
    }
}

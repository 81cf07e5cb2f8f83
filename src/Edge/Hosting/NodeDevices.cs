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

    /// <summary>Names the one listener to what the drivers do by themselves, such as cycling a power relay.</summary>
    public void ReportTo(Action<DeviceNews> listener)
    {
        foreach (Radar radar in Radars.OfType<Radar>())
            radar.Noticed = listener;
    }

    /// <summary>Stops and unpowers the motors, selects each loop, and opens each relay that is not to be kept closed.</summary>
    /// <returns>What could not be set, or null.</returns>
    public string? MakeSafe() =>
        All.SelectMany(device => device.MakeSafe()).ToList() switch
        {
            [] => null,
            [var fault] => $"An output could not be made safe. {fault}",
            var faults => $"{faults.Count} outputs could not be made safe. {faults[0]}",
        };

    internal void SetBystander(IBystander? bystander)
    {
        foreach (Radar radar in Radars.OfType<Radar>())
            radar.Bystander = bystander;
    }

    internal void DisconnectAntennas()
    {
        foreach (Radar radar in Radars.OfType<Radar>())
            radar.SelectLoop();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (IDevice device in All)
            await device.DisposeAsync();
    }
}

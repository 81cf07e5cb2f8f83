using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Reporting;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Sensors;

/// <summary>Reads all sensors, and says when one fails or recovers and when a limit stops or frees the scanning.</summary>
internal sealed class SensorWatch(IReadOnlyList<ISensor> sensors, LimitSettings limits, NodeClock clock, Journal journal)
{
    private readonly HashSet<ISensor> _failing = [];

    public Readings Readings { get; private set; } = new();

    /// <summary>Why the node must not scan now, or null.</summary>
    public string? Breach { get; private set; }

    public async Task ReadAsync(CancellationToken cancellation)
    {
        var readings = new Readings();
        foreach (ISensor sensor in sensors)
        {
            try
            {
                readings = await sensor.ReadAsync(readings, cancellation);
                if (_failing.Remove(sensor))
                    journal.Say(Severity.Info, "sensor_recovered", $"Sensor {sensor.Name} works again.");
            }
            catch (DeviceException fault)
            {
                if (_failing.Add(sensor))
                    journal.Fault(sensor.Name, "sensor_failed", fault.Message);
                else
                    journal.CountError(sensor.Name);
            }
        }

        Readings = readings;
        if (readings.GpsClockOffset is { } offset)
            clock.FollowGps(offset);
        string? breach = limits.FindBreach(readings, isHolding: Breach is not null);
        if (breach is not null && Breach is null)
            journal.Say(Severity.Warning, "scanning_held", $"Scanning has stopped: {breach}.");
        if (breach is null && Breach is not null)
            journal.Say(Severity.Info, "scanning_resumed", "Supply and temperature are back within their limits.");
        Breach = breach;
    }
}

using System.Collections.Immutable;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

public interface ISensor : IDevice
{
    /// <returns><paramref name="readings"/> with this sensor's values filled in.</returns>
    Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation);
}

/// <summary>What the node's sensors say. Null is not measured.</summary>
public sealed record Readings
{
    public double? SupplyV { get; init; }
    public double? SupplyA { get; init; }
    public double? EnclosureTemperatureC { get; init; }
    public double? EnclosureHumidityPercent { get; init; }
    public double? PressureHpa { get; init; }
    public double? CpuTemperatureC { get; init; }
    public ImmutableDictionary<string, double> ProbeTemperaturesC { get; init; } = [];
    public double? LatitudeDeg { get; init; }
    public double? LongitudeDeg { get; init; }

    /// <summary>GPS time minus the system clock, when the receiver has a fix.</summary>
    public TimeSpan? GpsClockOffset { get; init; }
}

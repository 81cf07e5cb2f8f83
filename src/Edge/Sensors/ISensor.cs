using System.Collections.Immutable;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

public interface ISensor : IDevice
{
    /// <returns><paramref name="readings"/> with this sensor's values filled in.</returns>
    Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation);

    async Task<string> IDevice.CheckAsync(CancellationToken cancellation) =>
        (await ReadAsync(new Readings(), cancellation)).Describe();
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

    internal string Describe()
    {
        (double? Value, string Unit)[] all =
        [
            (SupplyV, " V"),
            (SupplyA, " A"),
            (EnclosureTemperatureC, " °C"),
            (EnclosureHumidityPercent, "% humidity"),
            (PressureHpa, " hPa"),
            (CpuTemperatureC, " °C"),
            (LatitudeDeg, "° north"),
            (LongitudeDeg, "° east"),
            .. ProbeTemperaturesC.Values.Select(each => ((double?)each, " °C")),
        ];
        IEnumerable<string> known = all.Where(each => each.Value is not null)
            .Select(each => FormattableString.Invariant($"{each.Value}{each.Unit}"));
        return $"Reads {string.Join(", ", known)}.";
    }
}

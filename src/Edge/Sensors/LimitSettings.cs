using SnowRadar.Formats.Settings;
using static System.FormattableString;

namespace SnowRadar.Edge.Sensors;

/// <summary>The <c>[limits]</c> table: when a node must not scan. A limit that is null does not apply.</summary>
public sealed record LimitSettings
{
    public double? SupplyLowV { get; init; }

    /// <summary>A battery's voltage springs back when the load goes, so scanning resumes only well above the low limit.</summary>
    public double? SupplyResumeV { get; init; }

    public double? TemperatureMinC { get; init; }
    public double? TemperatureMaxC { get; init; }
    public double TemperatureMarginC { get; init; } = 3;

    internal static LimitSettings Read(SettingsTable table, IReadOnlyList<SensorSettings> sensors)
    {
        double? lowV = table.OptionalNumber("supply_low_v", 1, 30, "V"),
            minC = table.OptionalNumber("temperature_min_c", -90, 60, "°C");
        var limits = new LimitSettings
        {
            SupplyLowV = lowV,
            SupplyResumeV = table.OptionalNumber("supply_resume_v", lowV ?? 1, 32, "V") ?? 1.05 * lowV,
            TemperatureMinC = minC,
            TemperatureMaxC = table.OptionalNumber("temperature_max_c", (minC ?? -90) + 10, 120, "°C"),
            TemperatureMarginC = table.Number("temperature_margin_c", 0, 5, "°C", new LimitSettings().TemperatureMarginC),
        };
        if (lowV is not null && sensors.All(sensor => sensor.Kind != SensorKind.Ina219))
            throw table.Error("supply_low_v", "supply_low_v needs a [[sensor]] of the kind \"ina219\".");
        return (minC ?? limits.TemperatureMaxC) is not null && sensors.All(sensor => sensor.Kind != SensorKind.Bme280)
            ? throw table.Error("a temperature limit needs a [[sensor]] of the kind \"bme280\".")
            : limits;
    }

    /// <param name="readings">One that is missing stops nothing: a dead sensor must not cost the season.</param>
    /// <param name="isHolding">Whether the node has already stopped, and so needs the margin to resume.</param>
    /// <returns>Why the node must not scan, or null.</returns>
    internal string? FindBreach(Readings readings, bool isHolding)
    {
        (double? leastV, double marginC) = isHolding ? (SupplyResumeV, TemperatureMarginC) : (SupplyLowV, 0);
        double? celsius = readings.EnclosureTemperatureC;
        return readings.SupplyV < leastV
                ? Invariant($"the supply is at {readings.SupplyV:0.00} V, and must reach {SupplyResumeV:0.00} V")
            : celsius < TemperatureMinC + marginC
                ? Invariant($"the enclosure is at {celsius:0.0} °C, and must reach {TemperatureMinC + TemperatureMarginC:0.0} °C")
            : celsius > TemperatureMaxC - marginC
                ? Invariant(
                    $"the enclosure is at {celsius:0.0} °C, and must fall to {TemperatureMaxC - TemperatureMarginC:0.0} °C"
                )
            : null;
    }
}

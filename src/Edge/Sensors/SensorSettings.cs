using SnowRadar.Edge.Devices;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Sensors;

public enum SensorKind
{
    Ina219,
    Bme280,
    OneWire,
    Cpu,
    Gps,
}

/// <summary>One <c>[[sensor]]</c> of a node.</summary>
public sealed record SensorSettings(SensorKind Kind, string Name)
{
    public I2cAddress Address { get; init; }

    public LinkSettings? Link { get; init; }

    /// <summary>The kernel's file for a thermometer.</summary>
    public string Path { get; init; } = "/sys/class/thermal/thermal_zone0/temp";

    public double ShuntOhm { get; init; } = 0.1;

    public ISensor Create(IHardware hardware, TimeProvider time) =>
        Kind switch
        {
            SensorKind.Ina219 => new SupplySensor(this, hardware, time),
            SensorKind.Bme280 => new ClimateSensor(this, hardware, time),
            SensorKind.Gps => new GpsReceiver(this, hardware, time),
            _ => new KernelThermometer(this, hardware),
        };

    internal static SensorSettings Read(SettingsTable table, DeviceSettings devices)
    {
        SensorKind kind = table.Choice<SensorKind>("kind");
        string? id = kind == SensorKind.OneWire ? table.Text("id") : null;
        if (id?.All(letter => char.IsAsciiHexDigit(letter) || letter == '-') == false)
            throw table.Error("id", "id must look like \"28-00000a1b2c3d\".");
        var sensor = new SensorSettings(kind, table.Text("name", id ?? kind.ToString().ToLowerInvariant()));
        return kind switch
        {
            SensorKind.Ina219 => sensor with
            {
                Address = devices.I2c(table, 0x40),
                ShuntOhm = table.Number("shunt_ohm", 0.0001, 10, "Ω", sensor.ShuntOhm),
            },
            SensorKind.Bme280 => sensor with { Address = devices.I2c(table, 0x76) },
            SensorKind.OneWire => sensor with { Path = $"/sys/bus/w1/devices/{id}/w1_slave" },
            SensorKind.Gps => sensor with { Link = devices.Link(table, 9600, 0) },
            _ => sensor,
        };
    }
}

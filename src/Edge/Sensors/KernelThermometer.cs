using System.Globalization;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>
/// The CPU's thermometer, or a 1-wire probe. The bindings for these read fixed paths, which no bench can stand behind.
/// </summary>
internal sealed class KernelThermometer(SensorSettings settings, IHardware hardware) : ISensor
{
    public string Name => settings.Name;

    public Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation)
    {
        bool isProbe = settings.Kind == SensorKind.OneWire;
        string text = ReadFile(isProbe);
        if (
            !int.TryParse(text.AsSpan(text.LastIndexOf('=') + 1), CultureInfo.InvariantCulture, out int milliC)
            || (isProbe && !IsMeasurement(text, milliC))
        )
        {
            throw new DeviceException(
                DeviceFault.Garbled,
                $"Thermometer {Name} gave no valid reading. Check its wires and its pull-up resistor."
            );
        }
        return Task.FromResult(
            isProbe
                ? readings with
                {
                    ProbeTemperaturesC = readings.ProbeTemperaturesC.SetItem(Name, milliC / 1000.0),
                }
                : readings with
                {
                    CpuTemperatureC = milliC / 1000.0,
                }
        );
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    /// <param name="text">The probe's nine bytes in hexadecimal, the verdict on their checksum, and the temperature.</param>
    private static bool IsMeasurement(string text, int milliC) =>
        text.Contains("YES", StringComparison.Ordinal)
        && milliC is >= -55_000 and <= 125_000
        // A data line that is held low reads as zeros, which have a right checksum and would pass for melting snow.
        && !text.StartsWith("00 00 00 00 00 00 00 00", StringComparison.Ordinal)
        // A DS18B20 that has lost power holds 85 °C. Only its seventh byte tells that from a measurement.
        && (milliC != 85_000 || text.Split(' ').ElementAtOrDefault(6) == "10");

    private string ReadFile(bool isProbe)
    {
        try
        {
            return hardware.ReadSystemFile(settings.Path);
        }
        catch (IOException failure)
        {
            string advice = isProbe ? " Check its id, its wires, and that 1-wire is switched on." : "";
            throw new DeviceException(
                DeviceFault.Disconnected,
                $"Thermometer {Name}: {settings.Path} cannot be read.{advice}",
                failure
            );
        }
    }
}

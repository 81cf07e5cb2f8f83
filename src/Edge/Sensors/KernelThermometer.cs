using System.Globalization;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>
/// The CPU's thermometer, or a 1-wire probe. The bindings for these read fixed paths, which no bench can stand behind.
/// </summary>
internal sealed class KernelThermometer(SensorSettings settings, IHardware hardware) : ISensor
{
    // What a DS18B20 holds when it has lost power and not yet measured.
    private const int PowerUpMilliC = 85_000;

    public string Name => settings.Name;

    public Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation)
    {
        bool isProbe = settings.Kind == SensorKind.OneWire;
        string text = ReadFile(isProbe);
        if (
            !int.TryParse(text.AsSpan(text.LastIndexOf('=') + 1), CultureInfo.InvariantCulture, out int milliC)
            || (isProbe && (!text.Contains("YES", StringComparison.Ordinal) || milliC == PowerUpMilliC))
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

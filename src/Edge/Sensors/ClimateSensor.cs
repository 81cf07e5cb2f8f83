using Iot.Device.Bmxx80;
using Iot.Device.Bmxx80.PowerMode;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>
/// The enclosure's temperature, humidity and pressure from a BME280. It sleeps between readings, so as not to warm itself.
/// </summary>
internal sealed class ClimateSensor(SensorSettings settings, IHardware hardware, TimeProvider time) : ISensor
{
    private static readonly TimeSpan MeasuringTime = TimeSpan.FromMilliseconds(20);

    private readonly I2cChip<Bme280> _chip = new("The BME280", settings.Address, hardware, device => new Bme280(device));

    public string Name => settings.Name;

    public async Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation)
    {
        _chip.Use(chip =>
        {
            chip.SetPowerMode(Bmx280PowerMode.Forced);
            return chip;
        });
        await Task.Delay(MeasuringTime, time, cancellation);
        return _chip.Use(chip =>
            chip.TryReadTemperature(out var temperature)
            && chip.TryReadHumidity(out var humidity)
            && chip.TryReadPressure(out var pressure)
                ? readings with
                {
                    EnclosureTemperatureC = Math.Round(temperature.DegreesCelsius, 2),
                    EnclosureHumidityPercent = Math.Round(humidity.Percent, 1),
                    PressureHpa = Math.Round(pressure.Hectopascals, 1),
                }
                : throw new IOException("it gives no reading")
        );
    }

    public ValueTask DisposeAsync()
    {
        _chip.Dispose();
        return ValueTask.CompletedTask;
    }
}

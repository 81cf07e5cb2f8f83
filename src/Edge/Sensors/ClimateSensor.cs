using System.Buffers.Binary;
using System.Device.I2c;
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

    private readonly I2cChip<Chip> _chip = new(
        "The BME280",
        settings.Address,
        hardware,
        device => new Chip(new Bme280(device), device)
    );

    public string Name => settings.Name;

    public async Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation)
    {
        _chip.Use(chip =>
        {
            chip.Binding.SetPowerMode(Bmx280PowerMode.Forced);
            return chip;
        });
        await Task.Delay(MeasuringTime, time, cancellation);
        return _chip.Use(chip =>
            chip.Binding.TryReadTemperature(out var temperature) && chip.Binding.TryReadPressure(out var pressure)
                ? readings with
                {
                    EnclosureTemperatureC = Math.Round(temperature.DegreesCelsius, 2),
                    EnclosureHumidityPercent = Math.Round(ReadHumidityPercent(chip.Registers, temperature.DegreesCelsius), 1),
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

    /// <summary>Bosch's compensation. The binding's takes the two signed 12-bit trimming values for unsigned ones.</summary>
    private static double ReadHumidityPercent(I2cDevice chip, double celsius)
    {
        Span<byte> h1 = stackalloc byte[1],
            trim = stackalloc byte[7],
            word = stackalloc byte[2];
        chip.WriteRead([0xA1], h1);
        chip.WriteRead([0xE1], trim);
        chip.WriteRead([0xFD], word);
        int raw = BinaryPrimitives.ReadUInt16BigEndian(word),
            h2 = BinaryPrimitives.ReadInt16LittleEndian(trim),
            h4 = (sbyte)trim[3] << 4 | trim[4] & 15,
            h5 = (sbyte)trim[5] << 4 | trim[4] >> 4;

        double warmth = 5120 * (celsius - 15),
            dry = 64 * h4 + h5 * warmth / (1 << 14),
            slope = h2 / 65_536.0 * (1 + (sbyte)trim[6] * warmth / (1 << 26) * (1 + trim[2] * warmth / (1 << 26))),
            linear = (raw - dry) * slope;
        return Math.Clamp(linear * (1 - h1[0] * linear / (1 << 19)), 0, 100);
    }

    private sealed record Chip(Bme280 Binding, I2cDevice Registers);
}

using System.Buffers.Binary;
using System.Device.I2c;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>Battery voltage and current from an INA219. The current is negative while it flows backwards, as in charging.</summary>
/// <remarks>It reads the registers itself, because the binding has the signs of both the wrong way round.</remarks>
internal sealed class SupplySensor(SensorSettings settings, IHardware hardware, TimeProvider time) : ISensor
{
    private const byte Configuration = 0,
        Shunt = 1,
        Bus = 2;

    // As from power-up: 32 V on the bus, 320 mV on the shunt, 12 bits, converting all the time.
    private const int WidestRanges = 0x399F,
        ShuntFullScale = 32_000;
    private const double BusVPerCount = 0.004,
        ShuntVPerCount = 10e-6;

    private static readonly TimeSpan ConversionTime = TimeSpan.FromMilliseconds(3);

    private readonly I2cChip<I2cDevice> _chip = new("The INA219", settings.Address, hardware, device => device);

    public string Name => settings.Name;

    public async Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation)
    {
        if (_chip.Use(Configure))
            await Task.Delay(ConversionTime, time, cancellation);
        return _chip.Use(chip =>
        {
            double volts = (Read(chip, Bus) >> 3) * BusVPerCount;
            int shunt = (short)Read(chip, Shunt);
            return readings with
            {
                // The node is running, so a reading near zero is a loose sense wire and not a flat battery.
                SupplyV = volts is > 2 and < 32 ? Math.Round(volts, 3) : throw new IOException("it senses no supply voltage"),
                SupplyA = Math.Abs(shunt) < ShuntFullScale ? Math.Round(shunt * ShuntVPerCount / settings.ShuntOhm, 3) : null,
            };
        });
    }

    public ValueTask DisposeAsync()
    {
        _chip.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <returns>Whether another program had left it in other ranges, or asleep.</returns>
    private static bool Configure(I2cDevice chip)
    {
        if (Read(chip, Configuration) == WidestRanges)
            return false;
        chip.Write([Configuration, WidestRanges >> 8, WidestRanges & 0xFF]);
        return true;
    }

    private static ushort Read(I2cDevice chip, byte register)
    {
        Span<byte> word = stackalloc byte[2];
        chip.WriteRead([register], word);
        return BinaryPrimitives.ReadUInt16BigEndian(word);
    }
}

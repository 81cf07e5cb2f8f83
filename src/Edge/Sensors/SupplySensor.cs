using Iot.Device.Adc;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Sensors;

/// <summary>Battery voltage and current from an INA219, which converts all the time from power-up.</summary>
internal sealed class SupplySensor(SensorSettings settings, IHardware hardware) : ISensor
{
    private readonly I2cChip<Ina219> _chip = new("The INA219", settings.Address, hardware, device => new Ina219(device));

    public string Name => settings.Name;

    public Task<Readings> ReadAsync(Readings readings, CancellationToken cancellation) =>
        Task.FromResult(
            _chip.Use(chip =>
                readings with
                {
                    // The node is running, so a reading near zero is a loose sense wire and not a flat battery.
                    SupplyV = chip.ReadBusVoltage().Volts is > 2 and < 32 and double volts
                        ? Math.Round(volts, 3)
                        : throw new IOException("it senses no supply voltage"),
                    SupplyA = Math.Round(chip.ReadShuntVoltage().Volts / settings.ShuntOhm, 3),
                }
            )
        );

    public ValueTask DisposeAsync()
    {
        _chip.Dispose();
        return ValueTask.CompletedTask;
    }
}

using System.Device.I2c;

namespace SnowRadar.Edge.Devices;

/// <summary>
/// A binding for one I2C chip. It is set up on first use and again after a fault, since the chip may have lost power.
/// </summary>
internal sealed class I2cChip<T>(string name, I2cAddress address, IHardware hardware, Func<I2cDevice, T> setUp) : IDisposable
    where T : class
{
    private I2cDevice? _device;
    private T? _binding;

    public TValue Use<TValue>(Func<T, TValue> read)
    {
        try
        {
            return read(_binding ??= setUp(_device = hardware.OpenI2c(address.Bus, address.Address)));
        }
        catch (Exception failure)
            when (failure is IOException or InvalidOperationException or NotSupportedException or InvalidDataException)
        {
            Dispose();
            throw new DeviceException(
                DeviceFault.Disconnected,
                $"{name} at {address}: {failure.Message.TrimEnd('.')}. "
                    + "Check its wiring, that I2C is switched on, and the address with i2cdetect.",
                failure
            );
        }
    }

    public void Dispose()
    {
        _device?.Dispose();
        (_device, _binding) = (null, null);
    }
}

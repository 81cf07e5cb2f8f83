using System.Device.Gpio;

namespace SnowRadar.Edge.Devices;

/// <summary>
/// One GPIO line, opened on first use. A line with no number is not fitted: it ignores writes and is never active.
/// </summary>
/// <param name="activeLow">Whether the line is low when it is on, or when its switch has tripped.</param>
internal sealed class Pin(IHardware hardware, int? number, bool activeLow = false)
{
    private GpioController? _gpio;

    public bool IsFitted => number is not null;

    /// <summary>One reading. Inputs are pulled up, so that a normally closed switch with a broken wire reads as tripped.</summary>
    public bool IsActive => number is { } pin && Access(pin, PinMode.InputPullUp, default) != activeLow;

    public void Set(bool active)
    {
        if (number is { } pin)
            Access(pin, PinMode.Output, active != activeLow);
    }

    /// <summary>For stopping, when a line that cannot be reached must not keep the others from being set.</summary>
    /// <returns>Why it could not be set, or null.</returns>
    public string? TrySet(bool active)
    {
        try
        {
            Set(active);
            return null;
        }
        catch (DeviceException fault)
        {
            return fault.Message;
        }
    }

    private static void Open(GpioController gpio, int pin, PinMode mode, PinValue value)
    {
        try
        {
            // sysfs cannot switch a pull-up, so there the one in the wiring must do.
            gpio.OpenPin(pin, mode == PinMode.InputPullUp && !gpio.IsPinModeSupported(pin, mode) ? PinMode.Input : mode, value);
        }
        catch when (gpio.IsPinOpen(pin))
        {
            // Left open as an input, it would ignore every later write without a word.
            gpio.ClosePin(pin);
            throw;
        }
    }

    private bool Access(int pin, PinMode mode, PinValue value)
    {
        try
        {
            if (_gpio is null && !hardware.Gpio.IsPinOpen(pin))
                Open(hardware.Gpio, pin, mode, value);
            _gpio ??= hardware.Gpio;
            if (mode != PinMode.Output)
                return _gpio.Read(pin) == PinValue.High;
            _gpio.Write(pin, value);
            return false;
        }
        catch (Exception failure)
            when (failure
                    is IOException
                        or InvalidOperationException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or NotSupportedException
            )
        {
            throw new DeviceException(DeviceFault.Disconnected, $"Pin {pin}: {failure.Message.TrimEnd('.')}.", failure);
        }
    }
}

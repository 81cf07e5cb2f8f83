using System.Device.Gpio;

namespace SnowRadar.Simulation.Gpio;

/// <summary>A GPIO header on whose pins emulators hang. It outlives its controllers, as a board outlives a restart.</summary>
public sealed class SimulatedGpio : GpioDriver
{
    private const int LastPulledHigh = 8;

    private readonly Line[] _lines = [.. Enumerable.Range(0, 512).Select(_ => new Line())];

    /// <summary>False behaves as the kernel's sysfs interface, which cannot switch them.</summary>
    public bool HasPullResistors { get; set; } = true;

    protected override int PinCount => _lines.Length;

    /// <returns>True for high and false for low; null while the computer is not driving the pin.</returns>
    public bool? Output(int pin) => _lines[pin].Output;

    /// <summary>What hangs on an output sees. A Pi starts with pins 0 to 8 pulled high, and the others low.</summary>
    public bool Level(int pin) => Output(pin) ?? pin <= LastPulledHigh;

    /// <summary>Calls <paramref name="changed"/> with the new <see cref="Output"/> whenever it changes.</summary>
    public void Watch(int pin, Action<bool?> changed) => _lines[pin].Changed += changed;

    /// <summary>
    /// Wires something to an input. Where <paramref name="level"/> gives null, the pin's pull resistor decides.
    /// </summary>
    public void Feed(int pin, Func<bool?> level) => _lines[pin].Source = level;

    protected override void OpenPin(int pinNumber)
    {
        if ((uint)pinNumber >= _lines.Length)
            throw new IOException($"The chip has no line {pinNumber}.");
    }

    protected override void ClosePin(int pinNumber) => SetPinMode(pinNumber, PinMode.Input);

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) =>
        HasPullResistors || mode is PinMode.Input or PinMode.Output;

    protected override PinMode GetPinMode(int pinNumber) => _lines[pinNumber].Mode;

    protected override void SetPinMode(int pinNumber, PinMode mode) => SetPinMode(pinNumber, mode, PinValue.Low);

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        if (!IsPinModeSupported(pinNumber, mode))
            throw new PlatformNotSupportedException("This driver has no pull resistors.");
        _lines[pinNumber].Mode = mode;
        _lines[pinNumber].Drive(mode == PinMode.Output ? initialValue == PinValue.High : null);
    }

    protected override PinValue Read(int pinNumber)
    {
        Line line = _lines[pinNumber];
        return line.Output ?? line.Source?.Invoke() ?? line.Mode == PinMode.InputPullUp;
    }

    protected override void Write(int pinNumber, PinValue value)
    {
        Line line = _lines[pinNumber];
        if (line.Mode == PinMode.Output)
            line.Drive((bool)value);
    }

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken
    ) => throw NoEvents();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    ) => throw NoEvents();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw NoEvents();

    private static NotSupportedException NoEvents() => new("Simulated pins raise no events: the drivers poll their inputs.");

    private sealed class Line
    {
        public PinMode Mode { get; set; } = PinMode.Input;
        public bool? Output { get; private set; }
        public Func<bool?>? Source { get; set; }
        public Action<bool?>? Changed { get; set; }

        public void Drive(bool? level)
        {
            if (level == Output)
                return;
            Output = level;
            Changed?.Invoke(level);
        }
    }
}

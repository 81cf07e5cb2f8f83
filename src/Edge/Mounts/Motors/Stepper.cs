using SnowRadar.Edge.Devices;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Mounts.Motors;

/// <param name="StepsPerDeg">Of the antenna, with microsteps and gearing.</param>
public sealed record StepperSettings(int StepPin, int DirectionPin, int HomePin, double StepsPerDeg)
{
    /// <summary>Low switches the driver on, as on the A4988 and the DRV8825.</summary>
    public int? EnablePin { get; init; }

    /// <summary>A switch beyond the end that is not home.</summary>
    public int? LimitPin { get; init; }

    /// <summary>Whether a low direction pin moves away from home.</summary>
    public bool Reversed { get; init; }

    public bool SwitchesActiveLow { get; init; }

    public double SpeedDegPerS { get; init; } = 10;

    public double AccelerationDegPerS2 { get; init; } = 20;

    internal static StepperSettings Read(SettingsTable table, DeviceSettings devices)
    {
        var usual = new StepperSettings(
            devices.Pin(table, "step_pin"),
            devices.Pin(table, "direction_pin"),
            devices.Pin(table, "home_pin"),
            table.Number("steps_per_deg", 1, 10_000)
        );
        return usual with
        {
            EnablePin = devices.OptionalPin(table, "enable_pin"),
            LimitPin = devices.OptionalPin(table, "limit_pin"),
            Reversed = table.Boolean("reversed", false),
            SwitchesActiveLow = table.Boolean("switches_active_low", false),
            SpeedDegPerS = table.Number("speed_deg_per_s", 1, 500, "°/s", usual.SpeedDegPerS),
            AccelerationDegPerS2 = table.Number("acceleration_deg_per_s2", 1, 10_000, "°/s²", usual.AccelerationDegPerS2),
        };
    }
}

/// <summary>
/// A step/direction driver. It has no feedback, so it counts from its home switch and distrusts what nothing has checked.
/// </summary>
internal sealed class Stepper(string name, AxisSettings axis, double toleranceDeg, IHardware hardware)
{
    // The home switch must let go within this much travel.
    private const double ReleaseDeg = 5;

    // Slow enough to stop dead when the switch trips.
    private const double HomingShare = 0.4;

    private static readonly TimeSpan Pulse = TimeSpan.FromMicroseconds(4),
        WakeTime = TimeSpan.FromMilliseconds(2);

    private readonly StepperSettings _motor = axis.Stepper!;
    private readonly Pin _step = new(hardware, axis.Stepper!.StepPin),
        _away = new(hardware, axis.Stepper.DirectionPin, axis.Stepper.Reversed);
    private readonly Pin _enable = new(hardware, axis.Stepper.EnablePin, activeLow: true);
    private readonly Pin _home = new(hardware, axis.Stepper.HomePin, axis.Stepper.SwitchesActiveLow);
    private readonly Pin _limit = new(hardware, axis.Stepper.LimitPin, axis.Stepper.SwitchesActiveLow);
    private long? _position;
    private bool _isChecked = true,
        _cameTowardsHome,
        _lostSteps;

    private bool IsHome => hardware.Holds(() => _home.IsActive);

    public string Check()
    {
        if (hardware.Holds(() => _home.IsActive && _limit.IsActive))
            throw Fault(DeviceFault.AtLimit, "both of its switches read as tripped. Check their wiring, and switches_active_low");
        return $"The {name} stepper's home switch is {(IsHome ? "tripped" : "free")}.";
    }

    public void MoveTo(double deviceDeg, CancellationToken cancellation)
    {
        long target = axis.ToSteps(deviceDeg, _motor.StepsPerDeg);

        // Steps lost on the way home would carry the way back past the far limit.
        if (_position is null || (target > _position && _cameTowardsHome && !_isChecked))
            Home(cancellation);
        long from = _position!.Value,
            count = Math.Abs(target - from);
        if (count == 0)
            return;

        bool isAway = target > from;
        (_position, _isChecked, _cameTowardsHome) = (null, false, !isAway);
        long made = Run(isAway, count, _motor.SpeedDegPerS, () => (isAway ? _limit : _home).IsActive, cancellation);
        if (made < count && (isAway || count - made > toleranceDeg * _motor.StepsPerDeg))
            throw Fault(
                DeviceFault.AtLimit,
                $"its {(isAway ? "limit" : "home")} switch tripped early. Check the switch, and steps_per_deg"
            );
        _position = made < count ? 0 : target;
    }

    public void Judge(bool isRight) => (_position, _isChecked) = (isRight ? _position : null, true);

    /// <summary>Goes home, unless something else has checked the angle, to see whether the count was right.</summary>
    public bool Confirm(CancellationToken cancellation)
    {
        if (!_isChecked && _position is not null)
            Home(cancellation);
        bool isRight = !_lostSteps;
        _lostSteps = false;
        return isRight;
    }

    /// <summary>Without current the wind can turn the axis, so the next move homes first.</summary>
    /// <returns>For each pin, why it could not be set, or null.</returns>
    public string?[] Rest()
    {
        if (_enable.IsFitted)
            _position = null;
        return [_enable.TrySet(false), _step.TrySet(false)];
    }

    private void Home(CancellationToken cancellation)
    {
        (long? expected, _position) = (_position, null);
        double speed = HomingShare * _motor.SpeedDegPerS;
        long Steps(double degrees) => (long)Math.Ceiling(degrees * _motor.StepsPerDeg);
        long released = Run(isAway: true, Steps(ReleaseDeg), speed, () => !_home.IsActive || _limit.IsActive, cancellation);
        if (IsHome)
            throw Fault(
                DeviceFault.Stalled,
                "its home switch does not let go. Check for ice, the motor's power and the switch's wire"
            );

        long made = Run(isAway: false, Steps(axis.MaxDeg - axis.MinDeg + ReleaseDeg), speed, () => _home.IsActive, cancellation);
        if (!IsHome)
            throw Fault(DeviceFault.Stalled, "it never reaches its home switch. Check for ice, the motor's power, and reversed");
        _lostSteps |= Math.Abs((made - released - expected) ?? 0) > Steps(toleranceDeg);
        (_position, _isChecked, _cameTowardsHome) = (0, true, false);
    }

    /// <summary>Steps with a ramp at each end, looking at the switch before every step.</summary>
    /// <returns>The steps made.</returns>
    private long Run(bool isAway, long count, double topDegPerS, Func<bool> mustStop, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        _enable.Set(true);
        _away.Set(isAway);
        hardware.SpinWait(WakeTime);
        long made = 0;
        for (long stoodAt = 0; made < count; made++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (hardware.Seems(mustStop))
            {
                if (hardware.Holds(mustStop))
                    break;

                // A false alarm. The motor has stood still for it, and must gather speed again.
                stoodAt = made;
            }
            double rampDeg = Math.Min(made - stoodAt + 1, count - made) / _motor.StepsPerDeg;
            double degPerS = Math.Min(topDegPerS, Math.Sqrt(2 * _motor.AccelerationDegPerS2 * rampDeg));
            _step.Set(true);
            hardware.SpinWait(Pulse);
            _step.Set(false);
            hardware.SpinWait(TimeSpan.FromSeconds(Math.Max(Pulse.TotalSeconds, 1 / (degPerS * _motor.StepsPerDeg))));
        }
        return made;
    }

    private DeviceException Fault(DeviceFault fault, string cause) => new(fault, $"The {name} stepper stopped: {cause}.");
}

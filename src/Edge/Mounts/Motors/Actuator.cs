using SnowRadar.Edge.Devices;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Mounts.Motors;

/// <summary>The two inputs of an H-bridge, and a switch at each end of the travel. Raising increases the incidence.</summary>
public sealed record ActuatorSettings(
    int RaisePin,
    int LowerPin,
    int? UpperLimitPin = null,
    int? LowerLimitPin = null,
    bool SwitchesActiveLow = false
)
{
    internal static ActuatorSettings Read(SettingsTable table, DeviceSettings devices) =>
        new(
            devices.Pin(table, "raise_pin"),
            devices.Pin(table, "lower_pin"),
            devices.OptionalPin(table, "upper_limit_pin"),
            devices.OptionalPin(table, "lower_limit_pin"),
            table.Boolean("switches_active_low", false)
        );
}

/// <summary>A DC linear actuator, which runs until the inclinometer says that it has arrived.</summary>
internal sealed class Actuator(AxisSettings axis, Inclinometer inclinometer, IHardware hardware, TimeProvider time)
{
    private const double NearEnoughDeg = 0.25,
        LeastProgressDeg = 0.2,
        WrongWayDeg = 1;

    // It coasts a little, so it aims this far inside a soft limit.
    private const double LimitMarginDeg = 0.4;
    private const int MostRuns = 4;

    private static readonly TimeSpan StallTime = TimeSpan.FromSeconds(2),
        CoastTime = TimeSpan.FromMilliseconds(300);

    private readonly Pin _raise = new(hardware, axis.Actuator!.RaisePin),
        _lower = new(hardware, axis.Actuator.LowerPin);
    private readonly Pin _upperLimit = new(hardware, axis.Actuator.UpperLimitPin, axis.Actuator.SwitchesActiveLow);
    private readonly Pin _lowerLimit = new(hardware, axis.Actuator.LowerLimitPin, axis.Actuator.SwitchesActiveLow);

    public string Check()
    {
        _raise.Set(false);
        _lower.Set(false);
        return hardware.Holds(() => _upperLimit.IsActive && _lowerLimit.IsActive)
            ? throw Fault(
                DeviceFault.AtLimit,
                "both of its switches read as tripped. Check their wiring, and switches_active_low"
            )
            : "The actuator's pins are open.";
    }

    /// <returns>For each pin, why it could not be set, or null.</returns>
    public string?[] Rest() => [_raise.TrySet(false), _lower.TrySet(false)];

    public async Task MoveToAsync(double angleDeg, CancellationToken cancellation)
    {
        angleDeg = Math.Min(Math.Max(angleDeg, axis.MinDeg + LimitMarginDeg), axis.MaxDeg - LimitMarginDeg);
        for (int run = 0; run < MostRuns; run++)
        {
            double fromDeg = await inclinometer.ReadAsync(cancellation);
            if (Math.Abs(fromDeg - angleDeg) <= NearEnoughDeg)
                return;
            await RunAsync(fromDeg, angleDeg, cancellation);
            await Task.Delay(CoastTime, time, cancellation);
        }
    }

    private async Task RunAsync(double fromDeg, double toDeg, CancellationToken cancellation)
    {
        int way = Math.Sign(toDeg - fromDeg);
        (Pin drive, Pin other, Pin limit) = way > 0 ? (_raise, _lower, _upperLimit) : (_lower, _raise, _lowerLimit);
        (double bestDeg, long bestAt) = (fromDeg, time.GetTimestamp());
        try
        {
            other.Set(false);
            bool isDriven = false;
            for (
                double nowDeg = fromDeg;
                way * (toDeg - nowDeg) > NearEnoughDeg / 2;
                nowDeg = await inclinometer.ReadAsync(cancellation)
            )
            {
                if (limit.IsActive && hardware.Holds(() => limit.IsActive))
                    throw Fault(
                        DeviceFault.AtLimit,
                        "a limit switch tripped. Check the switch, and the inclinometer's offset_deg"
                    );
                if (way * (nowDeg - bestDeg) >= LeastProgressDeg)
                    (bestDeg, bestAt) = (nowDeg, time.GetTimestamp());
                if (way * (nowDeg - bestDeg) < -WrongWayDeg)
                    throw Fault(DeviceFault.Stalled, "it runs the wrong way. Exchange raise_pin and lower_pin");
                if (time.GetElapsedTime(bestAt) > StallTime)
                    throw Fault(DeviceFault.Stalled, "the angle does not change. Check for ice, and its power");

                // Only once, so that a stop from a signal's thread stays a stop.
                cancellation.ThrowIfCancellationRequested();
                if (!isDriven)
                    drive.Set(isDriven = true);
            }
        }
        finally
        {
            drive.TrySet(false);
        }
    }

    private static DeviceException Fault(DeviceFault fault, string cause) => new(fault, $"The actuator stopped: {cause}.");
}

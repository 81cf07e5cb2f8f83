using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Mounts.Motors;
using SnowRadar.Simulation.Gpio;

namespace SnowRadar.Simulation.Mounts;

/// <summary>Hangs a motor and its switches on simulated pins.</summary>
internal static class MotorWiring
{
    private const double BeyondLimitDeg = 1,
        PastEitherEndDeg = 1000;

    /// <summary>
    /// The shaft is 0 at the home switch. A step that comes too suddenly from rest is lost, as a real rotor cannot follow.
    /// </summary>
    /// <param name="isTimeExact">A real clock delays steps at random, so the ramp can be judged only on a virtual one.</param>
    public static void WireStepper(SimulatedGpio gpio, AxisSettings axis, Shaft shaft, TimeProvider time, bool isTimeExact)
    {
        StepperSettings motor = axis.Stepper!;
        double firstStepDegPerS = Math.Sqrt(2 * motor.AccelerationDegPerS2 / motor.StepsPerDeg),
            lastDegPerS = 0;
        long steppedAt = time.GetTimestamp();
        gpio.Watch(
            motor.StepPin,
            level =>
            {
                if (level != true || (motor.EnablePin is { } enable && gpio.Level(enable)))
                    return;
                double degPerS = 1 / (motor.StepsPerDeg * Math.Max(1e-9, time.GetElapsedTime(steppedAt).TotalSeconds));

                bool isLost = isTimeExact && degPerS > 1.5 * lastDegPerS + 4 * firstStepDegPerS;
                (steppedAt, lastDegPerS) = (time.GetTimestamp(), isLost ? 0 : degPerS);
                if (!isLost)
                    shaft.Nudge((gpio.Output(motor.DirectionPin) != motor.Reversed ? 1 : -1) / motor.StepsPerDeg);
            }
        );
        gpio.Feed(motor.HomePin, () => shaft.AngleDeg < 0.5 / motor.StepsPerDeg != motor.SwitchesActiveLow);
        if (motor.LimitPin is { } limit)
            gpio.Feed(limit, () => shaft.AngleDeg > axis.MaxDeg - axis.MinDeg + BeyondLimitDeg != motor.SwitchesActiveLow);
    }

    public static void WireActuator(SimulatedGpio gpio, AxisSettings axis, Shaft shaft)
    {
        ActuatorSettings motor = axis.Actuator!;
        gpio.Watch(motor.RaisePin, Drive);
        gpio.Watch(motor.LowerPin, Drive);
        if (motor.UpperLimitPin is { } upper)
            gpio.Feed(upper, () => shaft.AngleDeg > axis.MaxDeg + BeyondLimitDeg != motor.SwitchesActiveLow);
        if (motor.LowerLimitPin is { } lower)
            gpio.Feed(lower, () => shaft.AngleDeg < axis.MinDeg - BeyondLimitDeg != motor.SwitchesActiveLow);

        void Drive(bool? level)
        {
            int way = (gpio.Output(motor.RaisePin) == true ? 1 : 0) - (gpio.Output(motor.LowerPin) == true ? 1 : 0);
            if (way == 0)
                shaft.Stop();
            else
                shaft.GoTo(way * PastEitherEndDeg);
        }
    }
}

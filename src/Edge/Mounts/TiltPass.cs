using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Mounts;

/// <summary>Tilts the antenna through its range, stopping to feel gravity, and fits the inclinometer to that.</summary>
internal sealed class TiltPass(MountSettings settings, IPositioner positioner, Inclinometer inclinometer, TimeProvider time)
{
    private const int Points = 13,
        SamplesAtPoint = 24;

    // An actuator steers by the very chip that is not yet trusted, so it keeps this far from its limits.
    private const double ActuatorMarginDeg = 6;

    private double? MountErrorDeg =>
        settings.Driver switch
        {
            MountDriver.Actuator => null,
            MountDriver.Stepper or MountDriver.Ptu => 0.1,
            // These read a potentiometer, or count whole degrees.
            _ => 0.5,
        };

    public async Task<InclinometerFit> RunAsync(CancellationToken cancellation)
    {
        double rangeDeg = settings.Tilt.MaxDeg - settings.Tilt.MinDeg,
            marginDeg = settings.Driver == MountDriver.Actuator ? Math.Min(ActuatorMarginDeg, rangeDeg / 3) : 0;
        double beganDeg = Math.Clamp(
            await inclinometer.ReadAsync(cancellation),
            settings.Tilt.MinDeg + marginDeg,
            settings.Tilt.MaxDeg - marginDeg
        );
        List<(double, Gravity)> pass = [];
        for (int point = 0; point < Points; point++)
        {
            double incidenceDeg = double.Lerp(
                settings.Tilt.MinDeg + marginDeg,
                settings.Tilt.MaxDeg - marginDeg,
                point / (Points - 1.0)
            );
            await positioner.MoveAsync(settings.Tilt.ToDevice(incidenceDeg), null, cancellation);
            await Task.Delay(settings.Settle, time, cancellation);
            pass.Add((incidenceDeg, await inclinometer.FeelAsync(SamplesAtPoint, cancellation)));
        }
        bool keptCount = positioner.Confirm(cancellation);

        // A target with no pointing in the settings is measured as the mount was left, and a stepper's home is at nadir.
        if (keptCount)
            await positioner.MoveAsync(settings.Tilt.ToDevice(beganDeg), null, cancellation);
        return keptCount
            ? InclinometerFit.From(pass, settings.Inclinometer!, MountErrorDeg)
            : throw new DeviceException(
                DeviceFault.Stalled,
                "The stepper lost steps while it tilted for the inclinometer. Check for ice, or lower speed_deg_per_s."
            );
    }
}

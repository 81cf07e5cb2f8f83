using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;

namespace SnowRadar.Edge.Calibrating;

/// <summary>Points the mount and sweeps one radar, for the steps of a calibration.</summary>
internal sealed class SweepTaker(
    RadarSettings settings,
    IRadar radar,
    MountSettings axes,
    IMount mount,
    CancellationToken cancellation
)
{
    private const int FewestSweeps = 4,
        MostSweeps = 64;

    // With this much, noise adds under 0.2 dB to the difference between two places.
    private const double WantedSnrDb = 35;

    public RadarSettings Settings => settings;

    public MountSettings Axes => axes;

    public bool HasLoop => radar.HasLoop;

    /// <summary>How many sweeps of the target and of its background are averaged: more where little signal is expected.</summary>
    public static int SweepsFor(RadarSettings radar, TargetSettings target)
    {
        double lackingDb = WantedSnrDb - new SignalChain(radar).TargetSnrDb(target, radar.Grid.CentreHz(), 1);
        return (int)Math.Clamp(Math.Ceiling(double.Exp10(lackingDb / 10)), FewestSweeps, MostSweeps);
    }

    /// <returns>Where it came to rest, as nearly as that is known.</returns>
    public async Task<Pointing> PointAsync(Pointing pointing)
    {
        // A GS-232 takes whole degrees, and an actuator stops only near its aim.
        static double Whole(AxisSettings axis, double angleDeg) => axis.FromDevice(axis.ToSteps(axis.ToDevice(angleDeg), 1));
        if (axes.Driver == MountDriver.Gs232 && axes.CanReach(pointing))
        {
            pointing = new Pointing(
                Whole(axes.Tilt, pointing.IncidenceDeg),
                pointing.AzimuthDeg is { } azimuthDeg ? Whole(axes.Azimuth!, azimuthDeg) : null
            );
        }

        Arrival arrival = await mount.MoveToAsync(pointing, cancellation);
        if (arrival.AngleInDoubt)
            throw new DeviceException(
                DeviceFault.Stalled,
                $"The inclinometer does not confirm {pointing}. Run snowradar doctor."
            );
        return axes.Driver == MountDriver.Actuator && arrival.MeasuredIncidenceDeg is { } measuredDeg
            ? pointing with
            {
                IncidenceDeg = measuredDeg,
            }
            : pointing;
    }

    /// <summary>Ends on the loop, since the crew may step into the beam next, while the analyser goes on sweeping.</summary>
    public async Task<Sweep> SweepAsync(int count, SignalPath path = SignalPath.Antenna)
    {
        Sweep mean = await SweepMean.TakeAsync(count, () => radar.SweepAsync(path, cancellation));
        (radar as Radar)?.SelectLoop();
        return mean;
    }
}

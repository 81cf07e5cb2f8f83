using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;
using static System.FormattableString;

namespace SnowRadar.Edge.Calibrating;

/// <summary>Takes a radar's calibration, with someone at hand to put the target up and take it away.</summary>
public static class CalibrationProcedure
{
    private const int AveragedSweeps = 4;

    /// <param name="radar">Its place among the node's radars.</param>
    /// <param name="setTarget">Returns once the target is in place, or is gone.</param>
    /// <returns>A processor, whose calibration and quality are the outcome.</returns>
    /// <exception cref="InputException">The sweeps do not make a calibration.</exception>
    public static async Task<RadarProcessor> RunAsync(
        NodeSettings node,
        NodeDevices devices,
        int radar,
        Func<bool, Task> setTarget,
        CancellationToken cancellation
    )
    {
        (RadarSettings settings, IRadar device) = (node.Radars[radar], devices.Radars[radar]);
        TargetSettings target =
            settings.Target
            ?? throw new InputException($"radar {settings.Name} has no [radar.calibration] that says what the target is.");
        if (settings.TargetPointing is { } pointing)
            await PointAsync(devices.Mount, pointing, cancellation);
        await setTarget(true);
        Sweep echo = await AverageAsync(device, SignalPath.Antenna, cancellation);
        Sweep? reference = device.HasLoop ? await AverageAsync(device, SignalPath.Loop, cancellation) : null;
        await setTarget(false);
        Sweep background = await AverageAsync(device, SignalPath.Antenna, cancellation);
        if (reference is null && node.Scan.Reference is { } reflector)
        {
            await PointAsync(devices.Mount, reflector.Pointing, cancellation);
            reference = await AverageAsync(device, SignalPath.Antenna, cancellation);
        }
        return new RadarProcessor(settings.Processing, new Calibration(target, echo, background, reference));
    }

    /// <summary>Each reason for which results with this calibration would be flagged, and what to do about it.</summary>
    public static IEnumerable<string> FindWeaknesses(RadarProcessor radar)
    {
        CalibrationQuality quality = radar.Quality;
        if (quality.IsAtWrongRange)
            yield return "The target is too near for its size, or beyond the plane wave. Move it, or use a sphere.";
        if (quality.IsUnlikeTarget)
            yield return "The echo fades at some frequencies or is depolarised, as a lone target's is not. "
                + "Aim better, and clear the beam.";
        foreach (
            (int index, BandSettings band) in radar
                .Bands.Index()
                .Where(band => quality.SnrDb(band.Index) < CalibrationQuality.LeastSnrDb)
        )
            yield return Invariant(
                $"In band {band.Name} the target is only {quality.SnrDb(index):0} dB above the noise. Aim better, or use a larger or nearer target."
            );
    }

    private static async Task PointAsync(IMount mount, Pointing pointing, CancellationToken cancellation)
    {
        if ((await mount.MoveToAsync(pointing, cancellation)).AngleInDoubt)
            throw new DeviceException(
                DeviceFault.Stalled,
                $"The inclinometer does not confirm {pointing}. Run snowradar doctor."
            );
    }

    private static async Task<Sweep> AverageAsync(IRadar radar, SignalPath path, CancellationToken cancellation)
    {
        var mean = new Sweep(radar.Grid, radar.Channels);
        for (int count = 0; count < AveragedSweeps; count++)
        {
            Sweep sweep = await radar.SweepAsync(path, cancellation);
            foreach (Polarisation each in sweep.Held())
            {
                for (int i = 0; i < radar.Grid.Points; i++)
                    mean[each][i] += sweep[each][i] * (1.0 / AveragedSweeps);
            }
        }
        return mean;
    }
}

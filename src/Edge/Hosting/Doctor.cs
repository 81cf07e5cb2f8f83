using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;
using SnowRadar.Formats.Text;
using static System.FormattableString;

namespace SnowRadar.Edge.Hosting;

/// <param name="Finding">What answered, or what is wrong and what to check.</param>
public sealed record Diagnosis(string Part, bool IsWell, string Finding);

/// <summary>Tries each part of a node in turn, without moving anything.</summary>
public static class Doctor
{
    public static async IAsyncEnumerable<Diagnosis> ExamineAsync(
        NodeSettings settings,
        NodeHost host,
        NodeDevices devices,
        [System.Runtime.CompilerServices.EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (devices.MakeSafe() is { } unsafeOutputs)
            yield return new Diagnosis("outputs", false, unsafeOutputs);
        var inclinometer = new InclinometerCalibration(devices.Mount, new CalibrationStore(settings.DataFolder, host.Disk));
        if (inclinometer.Load() is { } doubt)
            yield return new Diagnosis("calibration inclinometer", false, doubt);
        foreach (IDevice device in devices.All)
            yield return await TryAsync(
                device is IRadar ? $"radar {device.Name}" : device.Name,
                () => device.CheckAsync(cancellation)
            );
        foreach (RadarSettings radar in settings.Radars)
            yield return await TryAsync(
                $"calibration {radar.Name}",
                () => Task.FromResult(CheckCalibration(radar, new CalibrationStore(settings.DataFolder, host.Disk)))
            );
        foreach (RadarSettings radar in settings.Radars)
        {
            if (radar.Processing.Antenna.Omission is { } omission)
                yield return new Diagnosis($"antenna {radar.Name}", true, $"Warning: {omission}");
        }
        yield return await TryAsync("disk", () => Task.FromResult(CheckDisk(settings, host)));

        bool hasGps = settings.Sensors.Any(sensor => sensor.Kind == Sensors.SensorKind.Gps),
            isSet = settings.TrustClock || host.IsClockSet();
        yield return new Diagnosis(
            "clock",
            isSet || hasGps,
            isSet ? $"Set, at {TimeText.Format(host.Time.GetUtcNow())}."
                : hasGps ? "Not set, so the time will come from GPS."
                : "Nothing has set it, so results will be flagged. "
                    + "Give it network time or GPS, or set trust_clock if it has a battery."
        );
    }

    private static async Task<Diagnosis> TryAsync(string part, Func<Task<string>> check)
    {
        try
        {
            return new Diagnosis(part, true, await check());
        }
        catch (Exception failure) when (failure is DeviceException or InputException or IOException)
        {
            return new Diagnosis(part, false, failure.Message);
        }
    }

    private static string CheckCalibration(RadarSettings radar, CalibrationStore store)
    {
        RadarProcessor processor = store.Open(radar, out DateTimeOffset? time);
        if (processor.Calibration.Target.FindMismatch(radar.Target) is { } mismatch)
            throw new InputException($"{mismatch} Run snowradar calibrate.");
        return CalibrationProcedure.FindWeaknesses(processor).FirstOrDefault() is { } weakness
            ? throw new InputException(weakness)
            : $"Taken on a {processor.Calibration.Target.Name} at "
                + $"{(time is { } taken ? TimeText.Format(taken) : "an unknown time")}.";
    }

    private static string CheckDisk(NodeSettings settings, NodeHost host)
    {
        string probe = Path.Combine(settings.DataFolder, "doctor.tmp");
        host.Disk.Replace(probe, "test"u8);
        host.Disk.Delete(probe);
        long free = host.Disk.FreeBytes(settings.DataFolder);
        return free > settings.Archive.KeepFreeBytes
            ? Invariant($"{settings.DataFolder} can be written, and has {free / 1e9:0.0} GB free.")
            : throw new IOException(
                Invariant($"Only {free / 1e6:0} MB are free, so the archive cannot grow. Make room on the disk.")
            );
    }
}

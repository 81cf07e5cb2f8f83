using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Reporting;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Scanning;

/// <summary>One scan's work, state by state. Only the mount's faults leave a step as exceptions.</summary>
/// <param name="advanced">Told after each sweep, for the watchdog.</param>
/// <param name="stampNow">Who, when and where, for a look that is beginning.</param>
internal sealed class ScanSteps(
    string scan,
    ScanSettings settings,
    IMount mount,
    IReadOnlyList<RadarSession> radars,
    ScanResults results,
    Journal journal,
    TimeProvider time,
    long bootTimestamp,
    Action advanced,
    Func<LookStamp> stampNow
)
{
    // A sweep that is a little younger than its interval is taken again, or every other scan would miss it.
    private const double DueShare = 0.9;

    // When a fresh one cannot be had, an old sky or reflector sweep serves for this long beyond its interval.
    private static readonly TimeSpan SkyGrace = TimeSpan.FromDays(1),
        ReferenceGrace = TimeSpan.FromMinutes(30);

    private readonly Dictionary<RadarSession, List<Sweep>> _spots = [];
    private readonly List<Arrival> _arrivals = [];
    private LookStamp _stamp = new();
    private int _look = -1;

    /// <summary>The looks of single radars that gave results.</summary>
    public int Recorded { get; private set; }

    public bool HasMoreSpots => _arrivals.Count < Plan.Spots && _spots.Count > 0;

    private LookPlan Plan => settings.Looks[_look];

    private TimeSpan Uptime => time.GetElapsedTime(bootTimestamp);

    public async Task SweepSkyIfDueAsync(CancellationToken cancellation)
    {
        if (settings.Sky is not { } sky)
            return;
        RadarSession[] due = [.. radars.Where(radar => radar.Sky.NoOlderThan(DueShare * sky.Every, Uptime) is null)];
        foreach ((RadarSession radar, Sweep sweep) in await SweepViewAsync(sky.Pointing, due, "sky_failed", cancellation))
            radar.Sky = new(sweep, Uptime);
    }

    public async Task SweepReferencesIfDueAsync(CancellationToken cancellation)
    {
        foreach (RadarSession radar in radars.Where(radar => radar.Device.HasLoop))
            radar.Reference = new(await TrySweepAsync(radar, SignalPath.Loop, "reference_failed", "", cancellation), Uptime);
        if (settings.Reference is not { } reflector)
            return;
        RadarSession[] due =
        [
            .. radars.Where(radar =>
                !radar.Device.HasLoop && radar.Reference.NoOlderThan(DueShare * reflector.Every, Uptime) is null
            ),
        ];
        foreach (
            (RadarSession radar, Sweep sweep) in await SweepViewAsync(reflector.Pointing, due, "reference_failed", cancellation)
        )
            radar.Reference = new(sweep, Uptime);
    }

    public bool BeginNextLook()
    {
        _arrivals.Clear();
        foreach (RadarSession radar in radars)
            _spots[radar] = [];
        _stamp = stampNow() with { Scan = scan, Index = ++_look };
        return _look < settings.Looks.Count;
    }

    public async Task PointAtNextSpotAsync(CancellationToken cancellation)
    {
        if (_arrivals.Count > 0)
            await Task.Delay(settings.SpotPause, time, cancellation);
        _arrivals.Add(await mount.MoveToAsync(Plan.Spot(_arrivals.Count), cancellation));
    }

    public async Task SweepSpotAsync(CancellationToken cancellation)
    {
        foreach (RadarSession radar in radars.Where(_spots.ContainsKey))
        {
            if (await TrySweepAsync(radar, SignalPath.Antenna, "look_failed", NoLook(), cancellation) is { } sweep)
                _spots[radar].Add(sweep);
            else
                _spots.Remove(radar);
        }
    }

    public async Task ConfirmAndRecordAsync(CancellationToken cancellation)
    {
        bool isInDoubt = !await mount.ConfirmAsync(cancellation) || _arrivals.Exists(arrival => arrival.AngleInDoubt);
        LookStamp stamp = _stamp with
        {
            MeasuredIncidenceDeg = _arrivals.Average(arrival => arrival.MeasuredIncidenceDeg) is { } measured
                ? Math.Round(measured, 2)
                : null,
            Flags = isInDoubt ? [.. _stamp.Flags, Flag.AngleMismatch] : _stamp.Flags,
        };
        foreach (RadarSession radar in radars.Where(_spots.ContainsKey))
        {
            var look = new Look
            {
                IncidenceDeg = Plan.IncidenceDeg,
                Spots = _spots[radar],
                Sky = settings.Sky is { } sky ? radar.Sky.NoOlderThan(sky.Every + SkyGrace, Uptime) : null,
                Reference = radar.Device.HasLoop
                    ? radar.Reference.Sweep
                    : radar.Reference.NoOlderThan((settings.Reference?.Every ?? default) + ReferenceGrace, Uptime),
                Stamp = stamp with { Radar = radar.Device.Name },
            };
            results.Add(radar, look.AsTaken());
        }
    }

    public void Conclude() => Recorded += results.Conclude();

    public async Task RestAsync(CancellationToken cancellation)
    {
        foreach (RadarSession radar in radars.Where(_ => settings.SwitchOffBetweenScans))
            await radar.Device.SwitchOffAsync(cancellation);
        await mount.ParkAsync(cancellation);
    }

    public void ReportMountFault(ScanState state, DeviceException fault)
    {
        (string kind, string prefix) = state switch
        {
            ScanState.Sky => ("sky_failed", ""),
            ScanState.Reference => ("reference_failed", ""),
            ScanState.Resting => ("park_failed", ""),
            _ => ("look_failed", NoLook()),
        };
        journal.Fault(mount.Name, kind, prefix + fault.Message, scan);
    }

    private string NoLook() => Invariant($"No look at {Plan.IncidenceDeg}°. ");

    /// <summary>These sweeps go into every look that follows, so none is taken from an angle that is in doubt.</summary>
    private async Task<List<(RadarSession, Sweep)>> SweepViewAsync(
        Pointing pointing,
        RadarSession[] due,
        string failure,
        CancellationToken cancellation
    )
    {
        List<(RadarSession, Sweep)> sweeps = [];
        if (due.Length == 0)
            return sweeps;
        Arrival arrival = await mount.MoveToAsync(pointing, cancellation);
        foreach (RadarSession radar in due)
        {
            if (await TrySweepAsync(radar, SignalPath.Antenna, failure, "", cancellation) is not { } sweep)
                continue;
            if (Dropouts.Find(sweep) is not { } fault)
                sweeps.Add((radar, sweep));
            else
                journal.Fault(radar.Device.Name, failure, $"The sweep of radar {radar.Device.Name} at {pointing} {fault}", scan);
        }
        return await mount.ConfirmAsync(cancellation) && !arrival.AngleInDoubt
            ? sweeps
            : throw new DeviceException(DeviceFault.Stalled, $"The mount cannot confirm that it reached {pointing}.");
    }

    private async Task<Sweep?> TrySweepAsync(
        RadarSession radar,
        SignalPath path,
        string failure,
        string prefix,
        CancellationToken cancellation
    )
    {
        try
        {
            return await radar.Device.SweepAsync(path, cancellation);
        }
        catch (DeviceException fault)
        {
            journal.Fault(radar.Device.Name, failure, prefix + fault.Message, scan);
            return null;
        }
        finally
        {
            advanced();
        }
    }
}

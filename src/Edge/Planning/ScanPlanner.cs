using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Scanning;
using static System.FormattableString;

namespace SnowRadar.Edge.Planning;

/// <summary>Forecasts what a scan costs in time, energy and bytes.</summary>
internal sealed class ScanPlanner(NodeSettings node)
{
    private const double RotatorDegPerS = 6,
        ActuatorDegPerS = 3,
        HomingShare = 0.4;
    private const double ComputerW = 4,
        MountW = 15;
    private const double SeasonDays = 200;

    // The shipped unit restarts a node that has finished no sweep for half an hour.
    private const double LongestSweepS = 900;

    private const int SweepHeadBytes = 24,
        LookLabelBytes = 500;

    // As JSON.
    private const int ResultBytes = 650,
        ChannelBytes = 200,
        ProfileBytes = 1000;

    private readonly SignalChain[] _chains = [.. node.Radars.Select(radar => new SignalChain(radar))];
    private readonly double[] _gapsS = [.. GapsS(node)];

    private IEnumerable<ChoreSettings> Chores => new[] { node.Scan.Sky, node.Scan.Reference }.OfType<ChoreSettings>();

    public ScanForecast Forecast()
    {
        int spots = node.Scan.Looks.Sum(look => look.Spots);
        int Sweeps(RadarSettings radar) =>
            spots + (node.Scan.Sky is null ? 0 : 1) + (radar.Switches.LoopPin is null && node.Scan.Reference is null ? 0 : 1);
        bool IsOffBetweenScans(RadarSettings radar) =>
            node.Scan.SwitchOffBetweenScans && radar.Analyser is { PowerPin: not null, KeepPowered: false };
        var radars = node.Radars.Zip(_chains, (settings, chain) => (Settings: settings, Chain: chain)).ToList();

        double durationS =
            TravelS()
            + (spots - node.Scan.Looks.Count) * node.Scan.SpotPause.TotalSeconds
            + radars.Sum(radar =>
                Sweeps(radar.Settings) * radar.Chain.SweepS
                + (IsOffBetweenScans(radar.Settings) ? radar.Settings.Analyser.BootTime.TotalSeconds : 0)
            );
        double busyW = ComputerW + MountW + _chains.Sum(chain => chain.DrawW),
            idleW = ComputerW + radars.Where(radar => !IsOffBetweenScans(radar.Settings)).Sum(radar => radar.Chain.DrawW);
        long archiveBytes = node.Radars.Sum(radar =>
            Sweeps(radar) * (SweepHeadBytes + 2L * sizeof(float) * radar.Grid.Points * radar.Parameters.Count)
            + node.Scan.Looks.Count * LookLabelBytes
        );
        double? scansADay = _gapsS.Length > 0 ? TimeSpan.SecondsPerDay / Math.Max(durationS, _gapsS.Average()) : null;
        return new ScanForecast(
            durationS,
            busyW * durationS / 3600,
            24 * idleW + scansADay * (busyW - idleW) * durationS / 3600,
            archiveBytes,
            node.Scan.Looks.Count
                * node.Radars.Sum(radar =>
                    (long)LookPlanner.BandsOf(radar).Count * (ResultBytes + ChannelBytes * radar.Parameters.Count) + ProfileBytes
                ),
            node.Archive.QuotaBytes / (scansADay * archiveBytes)
        );
    }

    public IEnumerable<PlanFinding> Judge(ScanForecast scan)
    {
        if (_gapsS.Length > 0 && scan.DurationS > _gapsS.Min())
            yield return new(
                "scan",
                "time",
                true,
                Invariant(
                    $"A scan takes {scan.DurationS:0} s, and the next is due after {_gapsS.Min():0} s. Scan less often, or take fewer spots or averages."
                )
            );
        if (_chains.Max(chain => chain.SweepS) is > LongestSweepS and var sweepS)
            yield return new(
                "scan",
                "time",
                true,
                Invariant($"One sweep takes {sweepS:0} s, so the watchdog may take the node for hung. Trade averages for gain.")
            );
        if (scan.ArchiveDays < SeasonDays)
            yield return new(
                "scan",
                "archive",
                false,
                Invariant(
                    $"The archive is full after {scan.ArchiveDays:0} days, and then drops its oldest sweeps. Raise quota_mb."
                )
            );
    }

    private static IEnumerable<double> GapsS(NodeSettings node)
    {
        const int Slots = 200;
        DateTimeOffset? slot = node.Cadence?.After(DateTimeOffset.UnixEpoch);
        for (int count = 0; count < Slots && slot is { } last && node.Cadence!.After(last) is { } next; count++, slot = next)
            yield return (next - last).TotalSeconds;
    }

    /// <summary>Once round, since a scan begins where the last one ended.</summary>
    private double TravelS()
    {
        MountSettings mount = node.Mount;
        Pointing last = mount.Park ?? node.Scan.Looks[^1].Spot(node.Scan.Looks[^1].Spots - 1);
        (double? tiltDeg, double? azimuthDeg) = (last.IncidenceDeg, last.AzimuthDeg);
        double seconds = 0;

        // Motors move in turn, and a rotator's axes together.
        void GoTo(Pointing stop)
        {
            double tiltS = MoveS(mount.Tilt, stop.IncidenceDeg - tiltDeg),
                turnS = MoveS(mount.Azimuth, stop.AzimuthDeg - azimuthDeg);
            seconds += (mount.Link is null ? tiltS + turnS : Math.Max(tiltS, turnS)) + mount.Settle.TotalSeconds;
            (tiltDeg, azimuthDeg) = (stop.IncidenceDeg, stop.AzimuthDeg ?? azimuthDeg);
        }

        void Home(AxisSettings? axis, ref double? angleDeg, bool isDue)
        {
            if (axis?.Stepper is null || !isDue)
                return;
            seconds += MoveS(axis, angleDeg - axis.OffsetDeg) / HomingShare;
            angleDeg = axis.OffsetDeg;
        }

        // A stepper homes after it has rested, and after each look that nothing else has checked.
        Home(mount.Tilt, ref tiltDeg, mount.Park is not null && mount.Tilt.Stepper?.EnablePin is not null);
        Home(mount.Azimuth, ref azimuthDeg, mount.Park is not null && mount.Azimuth?.Stepper?.EnablePin is not null);
        foreach (
            IEnumerable<Pointing> view in Chores
                .Select(chore => new[] { chore.Pointing }.AsEnumerable())
                .Concat(node.Scan.Looks.Select(look => Enumerable.Range(0, look.Spots).Select(look.Spot)))
        )
        {
            foreach (Pointing stop in view)
                GoTo(stop);
            Home(mount.Tilt, ref tiltDeg, mount.Inclinometer is null);
            Home(mount.Azimuth, ref azimuthDeg, isDue: true);
        }

        if (mount.Park is { } park)
            GoTo(park);
        return seconds;
    }

    private static double MoveS(AxisSettings? axis, double? byDeg) =>
        (axis, Math.Abs(byDeg ?? 0)) switch
        {
            (null, _) or (_, 0) => 0,
            ({ Stepper: { } motor }, var angleDeg) => angleDeg / motor.SpeedDegPerS
                + motor.SpeedDegPerS / motor.AccelerationDegPerS2,
            (_, var angleDeg) => angleDeg / (axis.Actuator is null ? RotatorDegPerS : ActuatorDegPerS),
        };
}

using SnowRadar.Formats.Text;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Station.Alerts;

/// <summary>What needs attention on one node at one moment.</summary>
internal sealed class NodeAlerts(AlertSettings settings, NodeStatus node, DateTimeOffset now)
{
    // A warning before the node stops by itself.
    private const double BatteryMargin = 1.03;

    private readonly HealthRecord? _health = node.Health;

    /// <summary>How long a record may wait on a healthy node: for its batch, and for one more if that is lost.</summary>
    private double HeldBackS => 2 * (_health?.BatchIntervalS ?? 0);

    public IEnumerable<Alert> Find() =>
        new Alert?[] { Silence() }
            .Concat(OfReadings())
            .Concat([
                Overdue(),
                Noticed(Notices.Error, "The node reported an error"),
                Noticed(Notices.Damage, "The node reported damage"),
                Refusals(),
                settings.JudgeCertificate("The node's certificate", _health?.CertificateExpiryTime, now),
            ])
            .OfType<Alert>();

    private static string ToSecond(DateTimeOffset time) =>
        TimeText.Format(time.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond)));

    private Alert? Silence()
    {
        if (new[] { node.HealthTime, node.LastResultTime }.Max() is not { } heard)
            return node.Online ? null : new Alert(AlertSettings.Silent, "It has never reported.");
        double patienceS = Math.Max(settings.SilentAfter.TotalSeconds, 3 * _health?.HealthIntervalS ?? 0) + HeldBackS;
        return (now - heard).TotalSeconds > patienceS
            ? new Alert(AlertSettings.Silent, $"Nothing has come since {ToSecond(heard)}.")
            : null;
    }

    private IEnumerable<Alert> OfReadings()
    {
        if (_health?.SupplyV < (settings.BatteryLowV ?? BatteryMargin * _health?.SupplyLowV))
            yield return new Alert("battery_low", Invariant($"The supply is at {_health.SupplyV:0.00} V."));
        if (_health?.DiskFreeBytes < settings.DiskLowMb * 1e6)
            yield return new Alert("disk_low", Invariant($"The disk has {_health.DiskFreeBytes / 1e6:0} MB free."));
        if (Math.Abs(_health?.CalibrationDriftDb ?? 0) > settings.DriftDb)
            yield return new Alert(
                "calibration_drifting",
                Invariant($"The gain has moved by {_health!.CalibrationDriftDb:0.0} dB since calibration.")
            );
        if (_health?.State == "holding")
            yield return new Alert("scanning_held", "Scanning has stopped for low supply or for temperature.");
        if (_health?.FailedLooks > 0)
            yield return new Alert("looks_failing", Invariant($"{_health.FailedLooks} looks of the last scan gave no result."));
        if (node.Flags.Except(node.UsualFlags).Except(settings.IgnoredFlags).ToList() is [_, ..] flags)
            yield return new Alert("results_flagged", $"The newest results are flagged {string.Join(", ", flags)}.");
    }

    /// <summary>Judged by the node's own clock, as of its health, so that a slow link does not count as a missed scan.</summary>
    private Alert? Overdue()
    {
        const string Kind = "results_overdue";
        if (_health is not { Time: { } asOf } health)
            return null;
        bool isPaused = health.State == "paused",
            isScanning = health.State.StartsWith("scanning", StringComparison.Ordinal) && !(health.FailedLooks > 0);

        // A node of the first release does not say which slot it owes, so only its pause can be judged.
        DateTimeOffset? due =
            health.ScanDueTime
            ?? (isPaused && health.NextScanTime is not null ? health.LastScanTime ?? node.LastResultTime : null);
        if (!isScanning && asOf - due > settings.OverdueAfter)
        {
            string cause = isPaused ? " The node is paused or parked, and waits for a resume." : "";
            return new Alert(Kind, $"Results are overdue since {ToSecond(due!.Value)}.{cause}");
        }

        // A result is dated by the start of its look, and the scan by its end.
        TimeSpan? behind = health.LastScanTime - (node.LastResultTime ?? DateTimeOffset.UnixEpoch);
        return
            !health.Flags.Contains(Flag.ClockUnset)
            && behind > settings.OverdueAfter + TimeSpan.FromHours(1)
            && (asOf - health.LastScanTime)?.TotalSeconds > settings.OverdueAfter.TotalSeconds + HeldBackS
            ? new Alert(Kind, $"The node scanned at {ToSecond(health.LastScanTime!.Value)}, and those results have not arrived.")
            : null;
    }

    private Notice? Recent(string kind) =>
        node.Notices.FirstOrDefault(notice => notice.Kind == kind && (now - notice.Time).Duration() < settings.ErrorsLast);

    private Alert? Noticed(string kind, string lead) =>
        Recent(kind) is { } notice ? new Alert(kind, $"{lead} at {ToSecond(notice.Time)}: {notice.Message}") : null;

    /// <summary>When every record is refused, so is the health that would say so. The station must know by itself.</summary>
    private Alert? Refusals()
    {
        Notice? last = Recent(Notices.Refusal);
        if (_health?.RefusedRecords > 0)
            return new Alert(
                Notices.Refusal,
                Invariant($"The node holds {_health.RefusedRecords} records that the station refused. {last?.Message}").TrimEnd()
            );
        return last is null || (_health?.RefusedRecords == 0 && node.HealthTime > last.Time)
            ? null
            : new Alert(Notices.Refusal, $"The station refuses records of this node. {last.Message}");
    }
}

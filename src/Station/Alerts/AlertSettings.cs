using SnowRadar.Formats.Text;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using static System.FormattableString;

namespace SnowRadar.Station.Alerts;

/// <summary>When a node needs attention, and whom to tell.</summary>
public sealed record AlertSettings
{
    internal const string Silent = "node_silent";

    // A warning before the node stops by itself.
    private const double BatteryMargin = 1.03;

    /// <summary>Or three of the node's health intervals, if that is longer.</summary>
    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromMinutes(30);

    /// <summary>Null is a little above each node's own low limit.</summary>
    public double? BatteryLowV { get; init; }

    public double DiskLowMb { get; init; } = 1000;

    public double DriftDb { get; init; } = 2;

    public IReadOnlyList<string> IgnoredFlags { get; init; } = [Flag.Redated];

    /// <summary>A URL, which often holds a key.</summary>
    public Secret? Webhook { get; init; }

    internal NodeStatus Judge(NodeStatus node, DateTimeOffset now) =>
        node with
        {
            Alerts = node.Retired is null ? [.. Find(node, now)] : [],
        };

    private IEnumerable<Alert> Find(NodeStatus node, DateTimeOffset now)
    {
        HealthRecord? health = node.Health;
        DateTimeOffset? heard = new[] { node.HealthTime, node.LastResultTime }.Max();
        if (
            heard is null
                ? !node.Online
                : (now - heard.Value).TotalSeconds > Math.Max(SilentAfter.TotalSeconds, 3 * health?.HealthIntervalS ?? 0)
        )
            yield return new Alert(
                Silent,
                heard is { } last
                    ? $"Nothing has come since {TimeText.Format(last.AddMilliseconds(-last.Millisecond))}."
                    : "It has never reported."
            );
        if (health?.SupplyV < (BatteryLowV ?? BatteryMargin * health?.SupplyLowV))
            yield return new Alert("battery_low", Invariant($"The supply is at {health.SupplyV:0.00} V."));
        if (health?.DiskFreeBytes < DiskLowMb * 1e6)
            yield return new Alert("disk_low", Invariant($"The disk has {health.DiskFreeBytes / 1e6:0} MB free."));
        if (Math.Abs(health?.CalibrationDriftDb ?? 0) > DriftDb)
            yield return new Alert(
                "calibration_drifting",
                Invariant($"The gain has moved by {health!.CalibrationDriftDb:0.0} dB since calibration.")
            );
        if (health?.State == "holding")
            yield return new Alert("scanning_held", "Scanning has stopped for low supply or for temperature.");
        if (health?.FailedLooks > 0)
            yield return new Alert("looks_failing", Invariant($"{health.FailedLooks} looks of the last scan gave no result."));
        if (node.Flags.Except(IgnoredFlags).ToList() is [_, ..] flags)
            yield return new Alert("results_flagged", $"The newest results are flagged {string.Join(", ", flags)}.");
    }
}

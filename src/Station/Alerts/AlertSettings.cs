using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using static System.FormattableString;

namespace SnowRadar.Station.Alerts;

/// <summary>When a node needs attention, and whom to tell.</summary>
public sealed record AlertSettings
{
    internal const string Silent = "node_silent";

    /// <summary>Or three of the node's health intervals, if that is longer; and two of its batch intervals more.</summary>
    public TimeSpan SilentAfter { get; init; } = TimeSpan.FromMinutes(30);

    /// <summary>How long after its slot a scan may be missing.</summary>
    public TimeSpan OverdueAfter { get; init; } = TimeSpan.FromMinutes(30);

    /// <summary>How long an error, damage or a refusal keeps its alert raised.</summary>
    public TimeSpan ErrorsLast { get; init; } = TimeSpan.FromHours(24);

    /// <summary>How long before a certificate expires.</summary>
    public TimeSpan CertificateNotice { get; init; } = TimeSpan.FromDays(21);

    /// <summary>Null is a little above each node's own low limit.</summary>
    public double? BatteryLowV { get; init; }

    public double DiskLowMb { get; init; } = 1000;

    public double DriftDb { get; init; } = 2;

    public IReadOnlyList<string> IgnoredFlags { get; init; } = [Flag.Redated, Flag.WetSnow];

    /// <summary>A URL, which often holds a key.</summary>
    public Secret? Webhook { get; init; }

    internal NodeStatus Judge(NodeStatus node, DateTimeOffset now) =>
        node with
        {
            Alerts = node.Retired is null ? [.. new NodeAlerts(this, node, now).Find()] : [],
        };

    internal Alert? JudgeCertificate(string name, DateTimeOffset? expiry, DateTimeOffset now) =>
        expiry - now < CertificateNotice
            ? new Alert(
                "certificate_expiring",
                Invariant($"{name} {(expiry < now ? "expired" : "expires")} on {expiry:yyyy-MM-dd}.")
            )
            : null;
}

using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Seasons;

/// <summary>Hours since a radar's first scan. They never go back or leap, whatever the node's clock does.</summary>
internal sealed class SeasonClock
{
    // Across a restart with no clock, a storm may have come and gone.
    private const double UnknownGapHours = 24;

    public double Hours { get; set; }

    public DateTimeOffset? Time { get; set; }

    public bool IsTrusted { get; set; }

    public string? BootId { get; set; }

    public double? UptimeS { get; set; }

    /// <param name="record">Has a time.</param>
    public double Advance(NodeRecord record)
    {
        bool isTrusted = !record.Flags.Contains(Flag.ClockUnset);
        double? byUptime = record.BootId is not null && record.BootId == BootId ? (record.UptimeS - UptimeS) / 3600 : null,
            byClock = isTrusted && IsTrusted ? (record.Time - Time)?.TotalHours : null;
        if (Time is not null)
            Hours = Math.Round(
                Hours
                    + (
                        byUptime >= 0 ? byUptime.Value
                        : byClock >= 0 ? byClock.Value
                        : UnknownGapHours
                    ),
                5
            );
        (Time, IsTrusted, BootId, UptimeS) = (record.Time, isTrusted, record.BootId, record.UptimeS);
        return Hours;
    }
}

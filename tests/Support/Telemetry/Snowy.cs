using SnowRadar.Telemetry.Messages;

namespace SnowRadar.TestSupport;

/// <summary>Results with snow in them. The pack gains 1 mm an hour from 100 mm.</summary>
internal static class Snowy
{
    /// <summary>A dry look of an anchored chain, whose water is known to within so much.</summary>
    public static ResultRecord Dry(int hour, double incidenceDeg = 40, double withinMm = 5) =>
        Unanchored(hour, incidenceDeg, withinMm) with
        {
            SnowWaterEquivalentMm = 100 + hour,
            SnowWaterEquivalentLowMm = 100 + hour - withinMm,
            SnowWaterEquivalentHighMm = 100 + hour + withinMm,
        };

    public static ResultRecord Unanchored(int hour, double incidenceDeg = 40, double withinMm = 5) =>
        Look(hour, incidenceDeg) with
        {
            Coherence = 0.98,
            SweSince = Made.Start,
            SweChangeMm = hour,
            SweChangeLowMm = hour - withinMm,
            SweChangeHighMm = hour + withinMm,
            SweDayChangeMm = 24,
            SweDayChangeLowMm = 23,
            SweDayChangeHighMm = 25,
        };

    public static ResultRecord Wet(int hour, double incidenceDeg = 40) =>
        Look(hour, incidenceDeg) with
        {
            Coherence = 0.2,
            Flags = [Flag.WetSnow],
        };

    private static ResultRecord Look(int hour, double incidenceDeg) =>
        Made.Result(hour) with
        {
            Id = $"snowy-{hour}-{incidenceDeg}",
            IncidenceDeg = incidenceDeg,
            Software = "test",
            Sigma0VvDb = -incidenceDeg / 4,
            Sigma0HhDb = -incidenceDeg / 4 - 1,
            Sigma0VhDb = -incidenceDeg / 4 - 12,
            SnowDepthM = 0.8,
            SnowDepthLowM = 0.78,
            SnowDepthHighM = 0.83,
        };
}

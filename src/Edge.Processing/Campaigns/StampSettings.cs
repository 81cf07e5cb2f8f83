using SnowRadar.Edge.Processing;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Campaigns;

/// <summary>The keys of a campaign that say where and when a look was taken. All are optional.</summary>
internal static class StampSettings
{
    /// <summary>What <c>[site]</c> says for every look.</summary>
    public static LookStamp ReadShared(SettingsTable root) => WithPosition(root.Table("site"), new LookStamp());

    public static LookStamp Read(SettingsTable look, LookStamp shared) =>
        WithPosition(look, shared) with
        {
            Time = look.OptionalTime("time"),
            MeasuredIncidenceDeg = look.OptionalNumber("measured_incidence_deg", -180, 180, "degrees"),
            Node = look.OptionalText("node"),
            Scan = look.OptionalText("scan"),
            Index = look.WholeNumber("index", 0, int.MaxValue, fallback: shared.Index),
            Radar = look.OptionalText("radar"),
            BootId = look.OptionalText("boot_id"),
            UptimeS = look.OptionalNumber("uptime_s", 0, double.MaxValue, "s"),
            Flags = look.Choices("flags", [.. Flag.Explanations.Keys]),
        };

    public static void Write(TomlWriter toml, LookStamp stamp) =>
        toml.Set("time", stamp.Time)
            .Set("measured_incidence_deg", stamp.MeasuredIncidenceDeg)
            .Set("latitude_deg", stamp.LatitudeDeg)
            .Set("longitude_deg", stamp.LongitudeDeg)
            .Set("node", stamp.Node)
            .Set("scan", stamp.Scan)
            .Set("index", stamp.Index)
            .Set("radar", stamp.Radar)
            .Set("boot_id", stamp.BootId)
            .Set("uptime_s", stamp.UptimeS)
            .Set("flags", stamp.Flags);

    private static LookStamp WithPosition(SettingsTable table, LookStamp stamp) =>
        stamp with
        {
            LatitudeDeg = table.OptionalNumber("latitude_deg", -90, 90, "degrees") ?? stamp.LatitudeDeg,
            LongitudeDeg = table.OptionalNumber("longitude_deg", -180, 180, "degrees") ?? stamp.LongitudeDeg,
        };
}

using SnowRadar.Formats.Settings;
using static System.FormattableString;

namespace SnowRadar.Edge.Mounts;

/// <param name="IncidenceDeg">0 is nadir and 90 the horizon.</param>
/// <param name="AzimuthDeg">Null leaves azimuth where it is.</param>
public readonly record struct Pointing(double IncidenceDeg, double? AzimuthDeg = null)
{
    public override string ToString() =>
        Invariant($"incidence {IncidenceDeg:0.##}°")
        + (AzimuthDeg is { } azimuth ? Invariant($" at azimuth {azimuth:0.##}°") : "");

    internal static Pointing? Read(SettingsTable table) =>
        table.OptionalNumber("azimuth_deg", -360, 450, "degrees") is var azimuth
        && (azimuth is not null || table.Has("incidence_deg"))
            ? new Pointing(table.Number("incidence_deg", -90, 270, "degrees"), azimuth)
            : null;
}

using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Processing;

/// <summary>The <c>[gate]</c> table. What is null follows from the surface and the ground.</summary>
public sealed record GateSettings
{
    private const double FarthestM = 10_000;

    public bool TrackSurface { get; init; } = true;

    /// <summary>How far above the ground the surface is searched for. Null is half the antenna's height.</summary>
    public double? MaxSnowDepthM { get; init; }

    /// <summary>The gate's length beyond the surface.</summary>
    public double? DepthM { get; init; }

    public double? StartM { get; init; }
    public double? StopM { get; init; }

    public static GateSettings Read(SettingsTable table, double heightM)
    {
        (double? startM, double? stopM) = ReadEnds(table, "");
        if (stopM is not null && table.Has("depth_m"))
            throw table.Error("depth_m", "give either depth_m or stop_m, not both.");
        return new GateSettings
        {
            TrackSurface = table.Boolean("track_surface", true),
            MaxSnowDepthM = table.OptionalNumber("max_snow_depth_m", 0, Math.Round(0.95 * heightM, 2), "m"),
            DepthM = table.OptionalNumber("depth_m", 0.001, FarthestM, "m"),
            StartM = startM,
            StopM = stopM,
        };
    }

    public void Write(TomlWriter toml) =>
        toml.Set("track_surface", TrackSurface)
            .Set("max_snow_depth_m", MaxSnowDepthM)
            .Set("depth_m", DepthM)
            .Set("start_m", StartM)
            .Set("stop_m", StopM);

    internal static (double? StartM, double? StopM) ReadEnds(SettingsTable table, string prefix)
    {
        double? startM = table.OptionalNumber($"{prefix}start_m", 0.001, FarthestM, "m");
        double? stopM = table.OptionalNumber($"{prefix}stop_m", 0.001, FarthestM, "m");
        return stopM <= startM
            ? throw table.Error($"{prefix}stop_m", $"{prefix}stop_m must be beyond {prefix}start_m.")
            : (startM, stopM);
    }
}

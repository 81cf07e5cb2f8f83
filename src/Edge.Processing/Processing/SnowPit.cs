using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Processing;

/// <summary>A water equivalent that was measured on the ground, to anchor the change that the phase gives.</summary>
/// <param name="ErrorMm">One standard deviation.</param>
public sealed record SnowPit(DateTimeOffset Time, double SweMm, double ErrorMm)
{
    // A sampler, and a pit beside the footprint and not in it.
    private const double UsualErrorShare = 0.05;

    internal static SnowPit Read(SettingsTable table)
    {
        double sweMm = table.Number("swe_mm", 0, 20_000, "mm");
        return new SnowPit(
            table.OptionalTime("time") ?? throw table.Error("a pit needs a time, such as 2026-01-15T12:00:00Z."),
            sweMm,
            table.Number("error_mm", 0, 5000, "mm", Math.Round(UsualErrorShare * sweMm, 1))
        );
    }

    internal void Write(TomlWriter toml) => toml.Set("time", Time).Set("swe_mm", SweMm).Set("error_mm", ErrorMm);
}

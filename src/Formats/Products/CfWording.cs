using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Formats.Products;

/// <summary>A result's key in the words and units of a NetCDF file.</summary>
internal static class CfWording
{
    private static readonly (string Ending, string Units)[] UnitsByEnding =
    [
        ("_db", "dB"),
        ("_deg_c", "degree_C"),
        ("_degc", "degree_C"),
        ("_percent", "percent"),
        ("_kg_m2", "kg m-2"),
        ("_w_m2", "W m-2"),
        ("_m_s", "m s-1"),
        ("_cm", "cm"),
        ("_deg", "degree"),
        ("_per_m", "m-1"),
        ("_kg_m3", "kg m-3"),
        ("_mm", "mm"),
        ("_m", "m"),
        ("_s", "s"),
        ("", "1"),
    ];

    /// <param name="field">Null for a key from a newer node, whose ending is all there is to go by.</param>
    /// <returns>Null for a column of another instrument's table whose heading gives no known unit.</returns>
    public static string? UnitsOf(string key, Field? field) =>
        field switch
        {
            null when EndingOf(key).Ending.Length == 0 && !key.StartsWith("mueller_", StringComparison.Ordinal) => null,
            null => EndingOf(key).Units,
            { CfName: "latitude" } => "degrees_north",
            { CfName: "longitude" } => "degrees_east",
            { Unit: "" } => "1",
            { Unit: "°" } => "degree",
            { Unit: "°C" } => "degree_C",
            { Unit: "1/m" } => "m-1",
            { Unit: "kg/m³" } => "kg m-3",
            _ => field.Unit,
        };

    public static string LongNameOf(string key, Field? field) =>
        field is null
            ? key.Replace('_', ' ')
            : key[..^EndingOf(key).Ending.Length]
                .Replace("_low", "_lower end of the 90% interval", StringComparison.Ordinal)
                .Replace("_high", "_upper end of the 90% interval", StringComparison.Ordinal)
                .Replace("sigma0", "backscattering coefficient", StringComparison.Ordinal)
                .Replace('_', ' ');

    private static (string Ending, string Units) EndingOf(string key) =>
        Array.Find(UnitsByEnding, unit => key.EndsWith(unit.Ending, StringComparison.Ordinal));
}

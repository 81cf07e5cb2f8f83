namespace SnowRadar.Formats.Text;

internal static class FrequencyUnit
{
    /// <summary>The size of a frequency unit, or null if the word is none.</summary>
    public static double? HertzIn(string word) =>
        word.ToLowerInvariant() switch
        {
            "hz" => 1,
            "khz" => 1e3,
            "mhz" => 1e6,
            "ghz" => 1e9,
            _ => null,
        };
}

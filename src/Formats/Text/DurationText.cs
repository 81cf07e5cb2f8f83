using System.Text.RegularExpressions;

namespace SnowRadar.Formats.Text;

/// <summary>Lengths of time such as "90 s", "15min" or "1 h 30 min".</summary>
public static partial class DurationText
{
    private const double MaxSeconds = 1e11;

    public static bool TryParse(string text, out TimeSpan duration)
    {
        duration = default;
        Match match = Terms().Match(text);
        if (!match.Success)
            return false;

        double seconds = 0;
        foreach ((Capture amount, Capture unit) in match.Groups["amount"].Captures.Zip(match.Groups["unit"].Captures))
        {
            if (!NumberText.TryParse(amount.Value, out double value) || SecondsIn(unit.Value) is not { } size)
                return false;
            seconds += value * size;
        }
        if (seconds > MaxSeconds)
            return false;
        duration = TimeSpan.FromSeconds(seconds);
        return true;
    }

    /// <summary>In the largest unit that gives a whole number, such as "15 min".</summary>
    public static string Format(TimeSpan duration)
    {
        string unit =
            Array.Find(["d", "h", "min"], each => duration.Ticks > 0 && duration.TotalSeconds % SecondsIn(each) == 0) ?? "s";
        return $"{Wording.Number(duration.TotalSeconds / SecondsIn(unit)!.Value)} {unit}";
    }

    private static double? SecondsIn(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "ms" => 0.001,
            "s" or "sec" or "second" or "seconds" => 1,
            "m" or "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hour" or "hours" => 3600,
            "d" or "day" or "days" => 86_400,
            "w" or "week" or "weeks" => 604_800,
            _ => null,
        };

    [GeneratedRegex(@"^\s*((?<amount>[0-9]+([.,][0-9]+)?)\s*(?<unit>[a-zA-Z]+)\s*){1,5}$", RegexOptions.ExplicitCapture)]
    private static partial Regex Terms();
}

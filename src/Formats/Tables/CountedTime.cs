using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>A time written as a number of units since an origin.</summary>
/// <param name="IsUtc">Whether the count is the same in every zone.</param>
internal sealed partial record CountedTime(
    string Name,
    DateTime Origin,
    double UnitS,
    double CountAtOrigin = 0,
    bool IsUtc = true
)
{
    private const double DayS = 86_400;

    // Unix seconds from 1990 to 2100.
    private const double EarliestUnixS = 6.3e8,
        LatestUnixS = 4.1e9;

    /// <returns>Null if neither the heading nor the number's size says what is counted.</returns>
    public static CountedTime? Of(string title, ColumnName name, double first)
    {
        Match since = Since().Match(title);
        if (since.Success && TimeText.TryParse(since.Groups["origin"].Value, out DateTimeOffset origin, out _))
        {
            double unitS = since.Groups["unit"].Value.ToLowerInvariant() switch
            {
                "millisecond" => 1e-3,
                "second" => 1,
                "minute" => 60,
                "hour" => 3600,
                _ => DayS,
            };
            return new(since.Value, origin.UtcDateTime, unitS, IsUtc: since.Groups["zone"].Success);
        }
        if (since.Success || name.Has("gps", "since"))
            return null;
        if (name.Has("excel", "serial"))
            return new("a spreadsheet's days", new DateTime(1899, 12, 30), DayS, IsUtc: false);
        if (name.Has("datenum", "matlab"))
            return new("MATLAB's days", DateTime.UnixEpoch, DayS, 719_529, IsUtc: false);
        if (name.Has("mjd"))
            return new("modified Julian days", DateTime.UnixEpoch, DayS, 40_587);
        if (name.Has("jd", "julian") && first > 2e6)
            return new("Julian days", DateTime.UnixEpoch, DayS, 2_440_587.5);
        return first is > EarliestUnixS and < LatestUnixS ? new("Unix seconds", DateTime.UnixEpoch, 1)
            : first / 1000 is > EarliestUnixS and < LatestUnixS ? new("Unix milliseconds", DateTime.UnixEpoch, 1e-3)
            : null;
    }

    /// <returns>Null if it is out of any reasonable range. Days in a double are good to no better than a millisecond.</returns>
    public DateTime? At(double count)
    {
        double sinceUnixS = (Origin - DateTime.UnixEpoch).TotalSeconds + (count - CountAtOrigin) * UnitS;
        return sinceUnixS is > -2e9 and < 1e10 ? DateTime.UnixEpoch.AddMilliseconds(Math.Round(sinceUnixS * 1000)) : null;
    }

    [GeneratedRegex(
        "(?<unit>millisecond|second|minute|hour|day)s?[ _]since[ _](?<origin>[0-9][-0-9/.: t]*[0-9]( ?(?<zone>z|utc"
            + "|[+-][0-9:]+))?)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Since();
}

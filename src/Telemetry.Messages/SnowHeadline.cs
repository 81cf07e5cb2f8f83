using System.Text.Json.Nodes;

namespace SnowRadar.Telemetry.Messages;

/// <summary>
/// How much snow a node has: one value of each kind, out of all its looks and bands. The pages, the <c>latest</c> message, the
/// metrics and the exports all take theirs from here.
/// </summary>
internal static class SnowHeadline
{
    public const string Water = "snow_water_equivalent_mm",
        Gain = "swe_change_mm",
        DayChange = "swe_day_change_mm",
        Depth = "snow_depth_m",
        Wet = Flag.WetSnow;

    /// <summary>A value that is this much older than the newest result is no longer shown.</summary>
    public static TimeSpan Memory { get; } = TimeSpan.FromDays(30);

    // The chains that one scan begins start within this of each other.
    private static readonly TimeSpan SameStart = TimeSpan.FromHours(1);

    public static IReadOnlyList<Field> Amounts { get; } =
    [.. ((string[])[Water, Gain, DayChange, Depth]).Select(key => Fields.Find(Channel.Result, key)!)];

    /// <param name="results">Of one node, in any order.</param>
    /// <returns>By key. What no result gives is absent.</returns>
    public static Dictionary<string, SnowReading> Of(IEnumerable<ResultRecord> results)
    {
        ResultRecord[] usable = Usable(results);
        Dictionary<string, SnowReading> headline = [];
        foreach (Field field in Amounts)
        {
            if (NewestScan(usable, result => Gives(field, result)) is [_, ..] looks)
                headline[field.Key] = Best(field, looks);
        }

        if (NewestScan(usable, WasJudgedForWetness) is [_, ..] judged)
            headline[Wet] = Vote(judged);

        // These belong to a chain that has ended, since the phase has gone on without them.
        foreach (string key in (string[])[Water, DayChange])
        {
            if (headline.GetValueOrDefault(Gain)?.Time - headline.GetValueOrDefault(key)?.Time > TimeSpan.FromDays(1))
                headline.Remove(key);
        }

        return headline;
    }

    /// <summary>The few of the results that a headline can still come from, whatever follows them.</summary>
    public static List<ResultRecord> WorthKeeping(IEnumerable<ResultRecord> results)
    {
        ResultRecord[] usable = Usable(results);
        HashSet<ResultRecord> kept = new(NewestScan(usable, WasJudgedForWetness), ReferenceEqualityComparer.Instance);
        kept.UnionWith(Amounts.SelectMany(field => NewestScan(usable, result => Gives(field, result))));
        return [.. usable.Where(kept.Contains)];
    }

    /// <summary>Wet snow reads too dense at nadir, so its water never counts.</summary>
    public static bool Gives(Field field, ResultRecord result) =>
        IsDated(result) && field.NumberIn(result) is not null && (field.Key == Depth || !result.Flags.Contains(Flag.WetSnow));

    public static JsonObject ToJson(Dictionary<string, SnowReading> headline) =>
        new(headline.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)each.Value.ToJson())));

    private static bool IsDated(ResultRecord result) => result.Time is not null && !result.Flags.Contains(Flag.ClockUnset);

    private static ResultRecord[] Usable(IEnumerable<ResultRecord> results)
    {
        ResultRecord[] dated = [.. results.Where(IsDated)];
        DateTimeOffset? newest = dated.Max(result => result.Time);
        return Array.FindAll(dated, result => newest - result.Time <= Memory);
    }

    /// <summary>Version 0.1.0 and other instruments' tables never flag wet snow, so their silence does not mean dry.</summary>
    private static bool WasJudgedForWetness(ResultRecord result) =>
        result.Flags.Contains(Flag.WetSnow)
        || (
            (result.Software is not null || result.Coherence is not null || result.SweChangeMm is not null)
            && (result.Sigma0VvDb ?? result.Sigma0HhDb ?? result.Sigma0VhDb ?? result.Sigma0HvDb) is not null
        );

    private static ResultRecord[] NewestScan(ResultRecord[] results, Predicate<ResultRecord> counts)
    {
        ResultRecord[] counted = Array.FindAll(results, counts);
        ResultRecord? newest = counted.MaxBy(result => result.Time);
        return Array.FindAll(
            counted,
            result => result.Scan == newest!.Scan && (result.Scan is not null || result.Time == newest.Time)
        );
    }

    /// <summary>
    /// The fewest doubts; for a gain the longest chain, and for a total the phase; then the narrowest interval. The nadir echoes
    /// read some 9% below the phase, so the headline would jump if only their intervals decided between them.
    /// </summary>
    private static SnowReading Best(Field field, ResultRecord[] looks)
    {
        (Field low, Field high) = (Fields.Find(Channel.Result, field.LowKey!)!, Fields.Find(Channel.Result, field.HighKey!)!);
        ResultRecord[] soundest = [.. looks.GroupBy(result => Doubt.On(field.Key, result).Length).MinBy(group => group.Key)!];
        DateTimeOffset? earliest = soundest.Min(result => result.SweSince);
        ResultRecord best = soundest
            .OrderBy(result => field.Key == Gain && result.SweSince - earliest > SameStart)
            .ThenBy(result => field.Key == Water && result.SnowDensityKgM3 is not null)
            .ThenBy(result => high.NumberIn(result) - low.NumberIn(result) ?? double.PositiveInfinity)
            .ThenBy(result => result.IncidenceDeg)
            .ThenBy(result => result.Band, StringComparer.Ordinal)
            .ThenBy(result => result.Radar, StringComparer.Ordinal)
            .First();
        return new SnowReading(field.NumberIn(best)!.Value, best.Time!.Value, Doubt.On(field.Key, best))
        {
            Low = low.NumberIn(best),
            High = high.NumberIn(best),
            Since = field.Key == Gain ? best.SweSince : null,
            Radar = best.Radar,
            Band = best.Band,
            IncidenceDeg = best.IncidenceDeg,
        };
    }

    /// <summary>Wet if half of the looks are. Fewer leave <c>wet_snow</c> as a doubt on "dry".</summary>
    private static SnowReading Vote(ResultRecord[] looks)
    {
        int wet = looks.Count(result => result.Flags.Contains(Flag.WetSnow));
        bool isWet = 2 * wet >= looks.Length;
        IEnumerable<string> ofSoundest = looks
            .Select(result => Doubt.On(Wet, result).Except([Flag.WetSnow]).ToArray())
            .OrderBy(flags => flags.Length)
            .ThenBy(flags => string.Join(' ', flags), StringComparer.Ordinal)
            .First();
        return new SnowReading(
            isWet ? 1 : 0,
            looks.Max(result => result.Time!.Value),
            [.. wet > 0 && !isWet ? ofSoundest.Prepend(Flag.WetSnow) : ofSoundest]
        );
    }
}

using SnowRadar.Edge.Seasons;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Fitting;

/// <param name="DropDb">Below the running dry level. Null for a series' first look, and for one that cannot be judged.</param>
public sealed record MeltLook(ResultRecord Result, double? DropDb, bool IsWet);

/// <summary>When the snow was wet, from any instrument's σ⁰, by the rule that a node applies as it measures.</summary>
/// <param name="Looks">In order of time.</param>
/// <param name="Events">The first wetting, each refreeze and the start of run-off.</param>
public sealed record Melt(IReadOnlyList<MeltLook> Looks, IReadOnlyList<EventRecord> Events)
{
    /// <exception cref="InputException">The results are not a series in time.</exception>
    public static Melt Find(IEnumerable<ResultRecord> results)
    {
        ResultRecord[] dated = [.. results.Where(result => result.Time is not null).OrderBy(result => result.Time)];
        if (dated.Length == 0 || dated[0].Time == dated[^1].Time)
            throw new InputException("wet snow shows as a drop over time, so the looks need at least two different times.");

        List<MeltLook> looks = [];
        List<EventRecord> events = [];
        var state = new SeasonState();
        foreach (
            ResultRecord[] scan in Scans
                .Of(dated)
                .SelectMany(scan => scan.GroupBy(result => result.Radar, (_, each) => each.ToArray()))
        )
        {
            ResultRecord first = scan[0];
            RadarSeason season = state.Of(first);
            List<News> news = [];
            Wetness[] wetness = season.Wetness.Judge(scan, season.Clock.Advance(first), season.Angles, news);
            looks.AddRange(scan.Zip(wetness, (result, verdict) => new MeltLook(result, verdict.DropDb, verdict.IsWet)));
            events.AddRange(news.Select(each => each.At(first)));
        }

        return new Melt([.. looks.OrderBy(look => look.Result.Time)], events);
    }
}

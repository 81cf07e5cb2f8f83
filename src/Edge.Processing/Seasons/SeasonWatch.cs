using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Seasons;

/// <summary>Adds to each scan's results what only the scans before it can tell: wet snow, and water from the phase.</summary>
internal sealed class SeasonWatch(SeasonState state)
{
    // The series of a look that was taken once, on demand, is dropped after so many scans without it.
    private const int ForgottenScans = 1000;

    /// <summary>Takes the scans in the order in which they were measured. Looks with no time are left as they are.</summary>
    public void Follow(IReadOnlyList<LookJob> scan)
    {
        IEnumerable<LookJob> dated = scan.Where(job => job is { Output: not null, Stamp.Time: not null });
        foreach (LookJob[] looks in dated.GroupBy(job => (job.Stamp.Node, job.Stamp.Radar), (_, jobs) => jobs.ToArray()))
            Follow(state.Of(looks[0].Output!.Results[0]), looks);
        state.LastScan = scan.Count > 0 ? scan[0].Stamp.Scan : state.LastScan;
    }

    private static void Follow(RadarSeason season, LookJob[] looks)
    {
        double hours = season.Clock.Advance(looks[0].Output!.Results[0]);
        season.Scans++;
        (LookJob Job, int Band)[] places = [.. looks.SelectMany(job => job.Output!.Results.Select((_, band) => (job, band)))];
        PhaseReading[] phases = looks[0].Processors!.Settings.Interferometry ? Compare(season, places) : [];
        ResultRecord[] results =
            phases.Length > 0
                ? Array.ConvertAll(phases, phase => phase.Result)
                : [.. looks.SelectMany(job => job.Output!.Results)];

        List<News> news = [];
        Wetness[] wetness = season.Wetness.Judge(results, hours, season.Angles, news, looks[0].Processors!.Sigma0Settings);
        Dictionary<LookJob, long> kept = [];
        foreach ((int place, PhaseReading phase) in phases.Index())
            phase.Join(wetness[place], () => Keep(places[place].Job), news);
        for (int place = 0; place < results.Length; place++)
        {
            ResultRecord result = phases.Length > 0 ? phases[place].Result : results[place];
            result = Flagged(result, Flag.WetSnow, wetness[place].IsWet);
            results[place] = Flagged(
                result,
                Flag.SweDisagrees,
                phases.Length > 0 && !wetness[place].IsWet && Agreement.IsOdd(phases[place], phases)
            );
        }

        int done = 0;
        foreach (LookJob job in looks)
            job.Output = job.Output! with { Results = results[done..(done += job.Output.Results.Count)] };
        looks[0].Output = looks[0].Output! with { Events = news.ConvertAll(each => each.At(results[0])) };
        Tidy(season);

        long Keep(LookJob job)
        {
            if (!kept.TryGetValue(job, out long number))
                season.Looks[kept[job] = number = ++season.LastLook] = job.Processors!.Use(radar => radar.Keep(job.Look));
            return number;
        }
    }

    private static PhaseReading[] Compare(RadarSeason season, (LookJob Job, int Band)[] places)
    {
        // A scan may look twice at one incidence, over other azimuths.
        Dictionary<string, int> seen = [];
        return Array.ConvertAll(
            places,
            place =>
            {
                ResultRecord result = place.Job.Output!.Results[place.Band];
                string key = Invariant($"{result.Band} {season.Angles.Nominal(result.IncidenceDeg)}");
                return new PhaseReading(season, $"{key} {seen[key] = seen.GetValueOrDefault(key) + 1}", place.Job, place.Band);
            }
        );
    }

    private static ResultRecord Flagged(ResultRecord result, string flag, bool applies) =>
        applies && !result.Flags.Contains(flag) ? result with { Flags = [.. result.Flags, flag] } : result;

    private static void Tidy(RadarSeason season)
    {
        foreach ((string key, PhaseSeries series) in season.Phases)
        {
            if (season.Scans - series.LastScan > ForgottenScans)
                season.Phases.Remove(key);
        }

        HashSet<long> used = [.. season.Phases.Values.SelectMany(series => series.LooksInUse())];
        foreach (long number in season.Looks.Keys)
        {
            if (!used.Contains(number))
                season.Looks.Remove(number);
        }
    }
}

using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Fitting;

/// <summary>Parts a season into its scans.</summary>
public static class Scans
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(30);

    /// <summary>By name where results have one. Otherwise a scan ends at a pause, or where a look comes again.</summary>
    /// <returns>Oldest first.</returns>
    public static IReadOnlyList<IReadOnlyList<ResultRecord>> Of(IEnumerable<ResultRecord> results) =>
        [
            .. results
                .GroupBy(result => (result.Node, result.Scan))
                .SelectMany(group =>
                    group.Key.Scan is null
                        ? ByTime(group)
                        :
                        [
                            [.. group],
                        ]
                )
                .OrderBy(scan => scan.Min(result => result.Time)),
        ];

    private static List<List<ResultRecord>> ByTime(IEnumerable<ResultRecord> results)
    {
        // Another instrument's table may give each polarisation a row and a time of its own.
        static (string?, string, double, double, bool, bool) LookOf(ResultRecord result) =>
            (
                result.Radar,
                result.Band,
                result.FreqGhz,
                Math.Round(result.IncidenceDeg),
                result.Sigma0VvDb is null,
                result.Sigma0HhDb is null
            );
        List<List<ResultRecord>> scans = [];
        HashSet<(string?, string, double, double, bool, bool)> seen = [];
        foreach (
            IGrouping<DateTimeOffset?, ResultRecord> moment in results.GroupBy(result => result.Time).OrderBy(each => each.Key)
        )
        {
            bool goesOn =
                scans.Count > 0 && moment.Key - scans[^1][^1].Time <= LongestPause && !seen.Overlaps(moment.Select(LookOf));
            if (!goesOn)
            {
                scans.Add([]);
                seen.Clear();
            }
            scans[^1].AddRange(moment);
            seen.UnionWith(moment.Select(LookOf));
        }
        return scans;
    }
}

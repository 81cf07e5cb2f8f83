using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Campaigns;

/// <summary>Tells which of a campaign's looks saw the same snow at the same time, and so may inform each other.</summary>
internal static class CampaignScans
{
    private static readonly TimeSpan LongestScan = TimeSpan.FromHours(1);

    /// <returns>For each scan, the places of its looks in the file. The scans are in order of time.</returns>
    public static List<int[]> Find(IReadOnlyList<Look> looks)
    {
        IEnumerable<int> places = Enumerable.Range(0, looks.Count).OrderBy(place => looks[place].Stamp.Time);

        List<List<int>> scans = [];
        Dictionary<(string? Node, string Scan), List<int>> named = [];
        List<int>? open = null;
        foreach (int place in places)
        {
            Look look = looks[place];
            List<int>? scan;
            if (look.Stamp.Scan is not { } name)
                scan = open = open is not null && open.TrueForAll(other => GoTogether(looks[other], look)) ? open : [];
            else if (!named.TryGetValue((look.Stamp.Node, name), out scan))
                scan = named[(look.Stamp.Node, name)] = [];
            if (scan.Count == 0)
                scans.Add(scan);
            scan.Add(place);
        }

        return scans.ConvertAll(scan => scan.ToArray());
    }

    private static bool GoTogether(Look earlier, Look later)
    {
        (LookStamp then, LookStamp now) = (earlier.Stamp, later.Stamp);
        return (earlier.IncidenceDeg != later.IncidenceDeg || then.Radar != now.Radar)
            && (then.Node, then.LatitudeDeg, then.LongitudeDeg) == (now.Node, now.LatitudeDeg, now.LongitudeDeg)
            && then.Time.HasValue == now.Time.HasValue
            && !((now.Time - then.Time)?.Duration() > LongestScan);
    }
}

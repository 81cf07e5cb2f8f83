using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>A series over time as the charts take it: one point for each record, or for each span of records.</summary>
internal sealed class TrendTable
{
    internal TrendTable(Trend trend)
    {
        Summary[] summaries = [.. trend.Points.Select(point => point.Summary)];
        SpanS = trend.WidthMs / 1000;
        TimeS = [.. summaries.Select(summary => Math.Round(summary.MeanTimeMs) / 1000)];
        Records = [.. summaries.Select(summary => summary.Count)];
        GapBefore = [.. trend.Points.Select(point => point.GapBefore)];
        Flags = [.. summaries.Select(summary => summary.Flags.ToDictionary(flag => flag.Key, flag => flag.Value.Count))];
        Values = Quantity
            .All.SkipLast(Quantity.ChainStarts.Count)
            .Index()
            .Where(quantity => summaries.Any(summary => summary.Tallies[quantity.Index].Count > 0))
            .ToDictionary(
                quantity => quantity.Item.Key,
                quantity => summaries.Select(summary => ValueOf(summary, quantity.Index)).ToArray()
            );
        SweSinceS = summaries.Any(summary => ChainStartOf(summary) is not null) ? [.. summaries.Select(ChainStartOf)] : null;
        TemperaturesC = summaries
            .SelectMany(summary => summary.TemperaturesC.Keys)
            .Distinct()
            .Take(16)
            .ToDictionary(
                name => name,
                name => summaries.Select(summary => summary.TemperaturesC.GetValueOrDefault(name).Value(Averaging.Mean)).ToArray()
            );
    }

    /// <summary>The span that each point summarises. Absent if each point is one record.</summary>
    public long? SpanS { get; }

    /// <summary>Unix time; the mean, for several records.</summary>
    public IReadOnlyList<double> TimeS { get; }

    public IReadOnlyList<long> Records { get; }

    /// <summary>True where scans are missing between a point and the one before it.</summary>
    public IReadOnlyList<bool> GapBefore { get; }

    /// <summary>How many of each point's records carry each flag.</summary>
    public IReadOnlyList<Dictionary<string, long>> Flags { get; }

    /// <summary>A column for each record key that has values, with null where a point has none.</summary>
    public IReadOnlyDictionary<string, double?[]> Values { get; }

    /// <summary>The Unix time that each point's <c>swe_change_mm</c> is counted from. Absent if there is none.</summary>
    public IReadOnlyList<double?>? SweSinceS { get; }

    public IReadOnlyDictionary<string, double?[]> TemperaturesC { get; }

    /// <param name="records">Of one node, band and angle, in any order. Those without a time are left out.</param>
    public static TrendTable Of(IEnumerable<NodeRecord> records) =>
        new(new Trend([.. records.Where(record => record.Time is not null).OrderBy(record => record.Time).Select(Summary.Of)]));

    private static bool SpansChains(Summary summary) => summary.Tallies[^2].Total != summary.Tallies[^1].Total;

    private static double? ChainStartOf(Summary summary) =>
        SpansChains(summary) ? null : summary.Tallies[^1].Value(Averaging.Greatest);

    private static double? ValueOf(Summary summary, int place) =>
        SpansChains(summary) && Quantity.All[place].Key.StartsWith("swe_change_", StringComparison.Ordinal)
            ? null
            : summary.Tallies[place].Value(Quantity.All[place].Averaging);
}

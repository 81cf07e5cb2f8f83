using SnowRadar.Shared;
using SnowRadar.Station.Timing;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Storage;

/// <summary>
/// Keeps a summary of each series for every five minutes, hour and day, so that no chart reads a season of records.
/// </summary>
internal sealed class RollupWriter(Database database)
{
    /// <summary>Each width divides the next.</summary>
    public static IReadOnlyList<long> WidthsMs { get; } = [300_000, 3_600_000, 86_400_000];

    private readonly Dictionary<Bucket, Summary> _added = [];
    private readonly HashSet<Bucket> _stale = [];

    public void Add(long series, NodeRecord record)
    {
        if (record is EventRecord)
            return;

        Summary summary = Summary.Of(record);
        foreach (Bucket bucket in BucketsOf(series, record))
        {
            if (!_added.TryGetValue(bucket, out Summary? sum))
                _added[bucket] = sum = new Summary();
            sum.Add(summary);
        }
    }

    /// <summary>A minimum cannot be taken back out of a summary, so both the old and the new buckets are summed afresh.</summary>
    public void Moved(long series, NodeRecord before, NodeRecord after)
    {
        if (after is not EventRecord)
            _stale.UnionWith([.. BucketsOf(series, before), .. BucketsOf(series, after)]);
    }

    public void Removed(long series, NodeRecord record) => _stale.UnionWith(BucketsOf(series, record));

    public void Flush()
    {
        foreach (var (bucket, sum) in _added)
        {
            object? stored = database.Scalar(
                "SELECT summary FROM rollups WHERE (series, width_ms, start_ms) = (?1, ?2, ?3)",
                bucket.Series,
                bucket.WidthMs,
                bucket.StartMs
            );
            if (stored is byte[] bytes)
                sum.Add(Summary.FromBytes(bytes));
            Save(bucket, sum);
        }
        foreach (Bucket bucket in _stale.OrderBy(bucket => bucket.WidthMs))
            Save(bucket, SumAfresh(bucket));
        _added.Clear();
        _stale.Clear();
    }

    private static IEnumerable<Bucket> BucketsOf(long series, NodeRecord record) =>
        WidthsMs.Select(widthMs => new Bucket(series, widthMs, RecordTime.StartOf(record.TimeMs(), widthMs)));

    private Summary SumAfresh(Bucket bucket)
    {
        long finerMs = WidthsMs.LastOrDefault(widthMs => widthMs < bucket.WidthMs),
            lastMs = bucket.StartMs + bucket.WidthMs - 1;
        var sum = new Summary();
        List<Summary> parts =
            finerMs == 0
                ? TrendReader.Records(database, bucket.Series, bucket.StartMs, lastMs)
                : TrendReader.Rollups(database, bucket.Series, finerMs, bucket.StartMs, lastMs);
        parts.ForEach(sum.Add);
        return sum;
    }

    private void Save(Bucket bucket, Summary sum)
    {
        if (sum.Count > 0)
            database.Execute(
                "REPLACE INTO rollups VALUES (?1, ?2, ?3, ?4)",
                bucket.Series,
                bucket.WidthMs,
                bucket.StartMs,
                sum.ToBytes()
            );
        else
            database.Execute(
                "DELETE FROM rollups WHERE (series, width_ms, start_ms) = (?1, ?2, ?3)",
                bucket.Series,
                bucket.WidthMs,
                bucket.StartMs
            );
    }

    private readonly record struct Bucket(long Series, long WidthMs, long StartMs);
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Telemetry.Delivery;

/// <summary>
/// The retained <c>latest</c> message: the newest health, and until they are stale, the newest result of each band and angle
/// and the snow's headline.
/// </summary>
internal sealed partial class LatestState(TimeSpan staleAfter, TimeProvider time)
{
    private const int MostSeries = 200;

    private static readonly string[] ResultKeys =
    [
        "time",
        "radar",
        "band",
        "incidence_deg",
        "flags",
        "swe_since",
        .. Fields.OfResults.Where(field => field.IsHeadline).Select(field => field.Key),
    ];

    private readonly Lock _lock = new();
    private readonly SortedDictionary<string, (ResultRecord Result, long At)> _results = new(StringComparer.Ordinal);
    private List<ResultRecord> _ofSnow = [];
    private HealthRecord? _health;
    private bool _hasChanged;

    /// <summary>The last result of each series that this run has seen, by its key in the message.</summary>
    public IReadOnlyList<(string Key, ResultRecord Result)> Series
    {
        get
        {
            lock (_lock)
                return [.. _results.Select(series => (series.Key, series.Value.Result))];
        }
    }

    public void Note(IReadOnlyList<NodeRecord> records)
    {
        lock (_lock)
        {
            foreach (NodeRecord record in records.Where(record => record is HealthRecord or ResultRecord))
            {
                _hasChanged = true;
                _health = record as HealthRecord ?? _health;
                if (record is not ResultRecord result)
                    continue;
                string key = NotPlain()
                    .Replace(FormattableString.Invariant($"{result.Radar}_{result.Band}_{result.IncidenceDeg}"), "_");
                if (_results.Count < MostSeries || _results.ContainsKey(key))
                    _results[key] = (result, time.GetTimestamp());
            }

            // A revised result takes the place of the old. One from a clock that ran ahead would stay the newest for good.
            ResultRecord[] results = [.. records.OfType<ResultRecord>()];
            if (results.Length == 0)
                return;
            DateTimeOffset tomorrow = time.GetUtcNow().AddDays(1);
            _ofSnow = SnowHeadline.WorthKeeping(
                results
                    .Concat(_ofSnow.Where(result => result.Time < tomorrow))
                    .DistinctBy(result => (result.Radar, result.Band, result.IncidenceDeg, result.Time))
            );
        }
    }

    /// <returns>Null if nothing has changed since the last call.</returns>
    public JsonObject? Take(bool evenIfUnchanged)
    {
        lock (_lock)
        {
            if (!_hasChanged && !evenIfUnchanged)
                return null;
            _hasChanged = false;
            var results = new JsonObject();
            foreach (
                (string key, (ResultRecord result, _)) in _results.Where(series =>
                    time.GetElapsedTime(series.Value.At) <= staleAfter
                )
            )
                results[key] = new JsonObject(
                    MessageJson
                        .ToRow(result)
                        .Where(pair => ResultKeys.Contains(pair.Key))
                        .Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone()))
                );
            return new JsonObject
            {
                ["health"] = _health is null ? new JsonObject() : MessageJson.ToRow(_health with { Settings = null }),
                ["snow"] = SnowHeadline.ToJson(results.Count > 0 ? SnowHeadline.Of(_ofSnow) : []),
                ["results"] = results,
            };
        }
    }

    [GeneratedRegex("[^A-Za-z0-9]")]
    private static partial Regex NotPlain();
}

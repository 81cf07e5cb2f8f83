using SnowRadar.Edge.Results;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Sources;

/// <summary>A station's store as a source. It is joined here so that the processing library needs no SQLite.</summary>
internal sealed class StationSource(string folder, Selection selection) : ResultSource(folder)
{
    private readonly StoredRecords _store = StoredRecords.Open(folder);

    protected override IEnumerable<NodeRecord> Records(double? freqGhz, CancellationToken cancellation)
    {
        var filter = new RecordFilter
        {
            From = selection.From,
            To = selection.To,
            Node = selection.Node,
            Radar = selection.Radar,
            Scan = selection.Scan,
        };
        List<ResultRecord> results = [.. _store.Read<ResultRecord>(filter)];
        RecordFilter lastDay = filter with { From = results.Max(result => result.Time)?.AddDays(-1) };
        return results.Concat<NodeRecord>(_store.Read<ProfileRecord>(lastDay));
    }
}

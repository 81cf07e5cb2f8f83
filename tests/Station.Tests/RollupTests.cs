using SnowRadar.Station.Storage;
using SnowRadar.Station.Trends;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Tests;

public class RollupTests
{
    [Fact]
    public void The_quantities_are_the_dictionarys_and_no_two_share_a_tag()
    {
        Assert.Equal(
            Fields
                .All.Where(field => field.Averaging != Averaging.None)
                .Select(field => (field.Channel, field.Key, field.Averaging))
                .Order(),
            Quantity
                .All.Except(Quantity.ChainStarts)
                .Select(quantity => (quantity.Channel, quantity.Key, quantity.Averaging))
                .Order()
        );
        Assert.Distinct(Quantity.All.Select(quantity => quantity.Tag));
    }

    [Fact]
    public void The_rollups_of_version_1_say_what_their_records_say()
    {
        using var folder = new TempFolder();
        File.Copy(Repository.PathOf("tests/Cli.Tests/Samples/version-1/station/station.db"), folder["station.db"]);
        using var store = new StationStore(folder.Path, TimeProvider.System);
        static Tally[] Sum(List<Summary> parts)
        {
            var sum = new Summary();
            parts.ForEach(sum.Add);
            return sum.Tallies[..Quantity.Placed.Count];
        }

        List<Series> all = store.Records.Query(database => Overview.SeriesOf(database, "lasting"));

        Assert.Equal(["health", "profile", "result"], all.Select(series => series.Kind).Distinct());
        foreach (Series series in all)
        {
            Tally[] stored = Sum(
                    store.Records.Query(database => TrendReader.Rollups(database, series.Id, 86_400_000, 0, long.MaxValue))
                ),
                fresh = Sum(store.Records.Query(database => TrendReader.Records(database, series.Id, 0, long.MaxValue)));
            Assert.Equal(
                fresh.Zip(Quantity.Placed, (tally, quantity) => tally.Value(quantity.Averaging)),
                stored.Zip(Quantity.Placed, (tally, quantity) => tally.Value(quantity.Averaging))
            );
        }
    }

    [Fact]
    public void A_later_quantity_is_found_whatever_has_been_added_removed_or_changed_around_it()
    {
        Quantity[] then =
        [
            .. Quantity.Placed,
            new(Channel.Result, "removed_deg", Averaging.MeanAngle),
            new(Channel.Result, "changed_m", Averaging.Mean),
            new(Channel.Result, "kept_deg", Averaging.MeanAngle),
        ];
        Quantity[] now =
        [
            .. Quantity.Placed,
            then[^1],
            new(Channel.Result, "changed_m", Averaging.Least),
            new(Channel.Result, "added_m", Averaging.Mean),
        ];
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        StoredTallies.WriteTagged(writer, then, [.. new Tally[Quantity.Placed.Count], new(1, 2, 3), new(4, 5), new(6, 7, 8)]);
        var read = new Tally[now.Length];

        using var reader = new BinaryReader(new MemoryStream(bytes.ToArray()));
        StoredTallies.ReadTagged(reader, now, read);

        Assert.Equal([new(6, 7, 8), default, default], read[^3..]);
    }
}

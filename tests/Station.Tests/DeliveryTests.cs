using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Station.Tests;

public class DeliveryTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_record_is_stored_once_and_a_misdated_one_blocks_nothing(bool isLowBandwidth)
    {
        await using Site site = await new Site().StartAsync();
        site.AddNode(
            new DeliveryOptions
            {
                Link = site.Link,
                LowBandwidth = isLowBandwidth,
                BatchInterval = TimeSpan.FromMilliseconds(100),
            }
        );
        ResultRecord[] results = [.. Enumerable.Range(0, 300).Select(hour => Made.Result(hour))];

        await site.DeliverAsync([Made.Result(1_000_000), .. results]);
        await site.DeliverAsync(results[..50]);

        Assert.Equal(results.Select(result => result.Id), site.Station.Records.Read<ResultRecord>().Select(result => result.Id));
        Assert.Contains("snowradar_set_aside_total{reason=\"misdated\"} 1\n", await site.Http.GetStringAsync("/metrics"));
        Assert.Single(site.Station.Records.Read<EventRecord>(), news => news.Kind == "records_refused");
    }

    [Fact]
    public async Task A_station_whose_database_is_deleted_stops_and_acknowledges_nothing_more()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete an open file.");
        await using Site site = await new Site().StartAsync();
        Outbox outbox = site.AddNode();
        await site.DeliverAsync(Made.Result(1));

        File.Delete(site.Folder["station/station.db"]);
        outbox.Commit(Made.Result(2));

        var failure = await Assert.ThrowsAsync<Formats.InputException>(() => site.Station.Running.WaitAsync(Eventually.Patience));
        Assert.Contains("station.db: was moved or deleted", failure.Message);
        Assert.Equal(1, outbox.Backlog);
    }

    [Fact]
    public async Task Two_nodes_with_one_name_are_told_so()
    {
        await using Site site = await new Site().StartAsync();
        site.AddNode();
        site.AddNode();
        await Eventually.TrueAsync(() => site.Log.Any(line => line.Contains("another client connected under the same name")));
    }

    [Fact]
    public async Task Bad_messages_are_set_aside_with_their_reason_and_unknown_keys_are_kept()
    {
        await using Site site = await new Site().StartAsync();
        BrokerSession node = await site.ConnectAsync("tower");
        string good = Encoding.UTF8.GetString(RecordJson.ToBytes(Made.Result(1)));
        foreach (
            string text in new[]
            {
                "{",
                "null",
                good.Replace("-20", "1e999"),
                new string(' ', 300_000),
                good.Replace("\"tower\"", "\"other\""),
                good[..^1] + ",\"newer\":7}",
            }
        )
            await node.PublishAsync("snowradar/v1/tower/result", Encoding.UTF8.GetBytes(text), default);

        await Eventually.TrueAsync(() => site.Station.Records.Count<ResultRecord>() == 1);

        Assert.Equal(
            "wrong_node oversized malformed malformed malformed",
            string.Join(' ', (await site.GetAsync("set-aside"))["messages"].AsArray().Select(each => each["reason"]))
        );
        Assert.Equal(7, (int)(await site.GetAsync("results"))["results"][0]["newer"]);
    }

    [Fact]
    public void Mangled_payloads_are_stored_or_set_aside_and_leave_every_view_readable()
    {
        using var folder = new TempFolder();
        using var store = new StationStore(folder.Path, TimeProvider.System);
        (var random, var delivery) = (new Random(1), new Delivery(Made.Start.AddYears(1)));
        for (int round = 0; round < Mutation.Rounds(4000); round++)
        {
            NodeRecord record = (round % 3) switch
            {
                0 => Made.Result(round % 999),
                1 => Made.Profile(round % 999),
                _ => Made.Health(round % 999),
            };
            (Channel channel, byte[] json) = (
                RecordJson.ChannelOf(record),
                RecordJson.ToBytes(
                    record with
                    {
                        Id = $"{round}",
                        BootId = "b",
                        UptimeS = round,
                        Flags = round % 2 == 0 ? [Flag.ClockUnset] : [],
                    }
                )
            );
            if (round % 7 == 0)
                delivery.Add(
                    "tower",
                    Channel.Batch,
                    new Incoming("", random.Mutate(new Batch("b", [(channel, json)]).Pack()), false)
                );
            else
                delivery.Add("tower", channel, new Incoming("", random.Mutate(json), false));
        }

        store.Commit(delivery.Records, delivery.Refused);

        Assert.True(delivery.Records.Count > 100 && delivery.Refused.Count > 100);
        Assert.Single(store.Records.Query(Overview.Nodes));
        foreach (Series series in store.Records.Query(database => Overview.SeriesOf(database, "tower")))
            Assert.NotEmpty(
                store
                    .Records.Query(database =>
                        series.Kind == "profile"
                            ? TrendReader.ReadEchogram(database, series.Id, long.MinValue, long.MaxValue, 20).Columns
                            : new(TrendReader.Read(database, series.Id, long.MinValue, long.MaxValue, 20))
                    )
                    .TimeS
            );
    }

    [Fact]
    public async Task Results_from_before_the_clock_was_set_are_redated_and_a_backlog_never_shows_as_current()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(
            Made.Result(0) with
            {
                Time = DateTimeOffset.UnixEpoch.AddSeconds(60),
                BootId = "b",
                UptimeS = 60,
                Flags = [Flag.ClockUnset],
            }
        );
        await site.DeliverAsync(Made.Health(10) with { BootId = "b", UptimeS = 7260 });
        await site.DeliverAsync(Made.Health(3) with { SupplyV = 9 });

        ResultRecord result = Assert.Single(site.Station.Records.Read<ResultRecord>());
        Assert.Equal((Made.Start.AddHours(8), Flag.Redated), (result.Time, result.Flags.Single()));
        Assert.Equal(12.5, (double)(await site.GetAsync("nodes"))["nodes"][0]["health"]["supply_v"]);
    }

    [Fact]
    public async Task A_brokers_word_empties_the_outbox_only_if_the_settings_say_so()
    {
        await using var site = new Site();
        int port = Child.FreePort();
        using Child broker = await Mosquitto.StartAsync(site.Folder, port);
        var link = new LinkOptions { Broker = new BrokerAddress("127.0.0.1", port) };
        Outbox careful = site.AddNode(new DeliveryOptions { Link = link }),
            trusting = site.AddNode(new DeliveryOptions { Link = link, AcknowledgedBy = Acknowledger.Broker }, name: "other");
        careful.Commit([.. Enumerable.Range(0, 1500).Select(hour => Made.Result(hour))]);
        trusting.Commit([.. Enumerable.Range(0, 1500).Select(hour => Made.Result(hour, "other"))]);
        await Eventually.TrueAsync(() => trusting.Backlog == 0);
        Assert.Equal(1500, careful.Backlog);

        await site.StartAsync(settings => settings with { Link = link });
        await Eventually.TrueAsync(() => careful.Backlog == 0);
        Assert.Equal(1500, site.Station.Records.Count<ResultRecord>());
    }

    [Fact]
    public async Task Home_Assistant_is_told_of_the_node_again_when_it_starts_and_never_shown_a_stale_result()
    {
        await using Site site = await new Site().StartAsync();
        ConcurrentQueue<(string Topic, string Text)> heard = [];
        BrokerSession viewer = await site.ConnectAsync(NodeName.Viewer, heard);
        await viewer.SubscribeAsync(["homeassistant/device/#", "snowradar/v1/+/latest"], default);
        site.AddNode(new DeliveryOptions { Link = site.Link, HomeAssistant = true });
        await site.DeliverAsync(Made.Result(0) with { Band = "K'u}}" });
        await Eventually.TrueAsync(() => heard.Any(message => message.Text.Contains("\"sigma0_vv_db\":-10")));

        heard.Clear();
        await viewer.PublishAsync("homeassistant/status", "online"u8.ToArray(), default);
        await Eventually.TrueAsync(() => heard.Any(message => message.Topic == "homeassistant/device/snowradar/tower/config"));
        JsonNode device = JsonNode.Parse(heard.First(message => message.Topic.EndsWith("config", StringComparison.Ordinal)).Text);
        Assert.Equal("snowradar/v1/tower/latest", (string)device["state_topic"]);
        Assert.Equal(
            "{{ value_json.results.get('_K_u___40', {}).get('sigma0_vv_db') }}",
            (string)device["components"]["_K_u___40_sigma0_vv_db"]["value_template"]
        );

        site.Time.Advance(TimeSpan.FromHours(4));
        await site.DeliverAsync(Made.Health(4));
        await Eventually.TrueAsync(() =>
            heard.Any(message =>
                message.Text.Contains("health-4") && message.Text.EndsWith("\"results\":{}}", StringComparison.Ordinal)
            )
        );
    }
}

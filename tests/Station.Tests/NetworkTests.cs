using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Station.Tests;

public class NetworkTests
{
    [Theory]
    [InlineData("mqttv311")]
    [InlineData("mqttv5")]
    public async Task Plain_mosquitto_sub_can_listen(string version)
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(Made.Health(0));

        string heard = await Child.RunAsync(
            ExternalProgram.Require("mosquitto_sub"),
            $"-h 127.0.0.1 -p {site.Station.Broker.Port} -V {version} -t snowradar/v1/+/status -C 1".Split(' ')
        );

        Assert.Equal("online", heard);
    }

    [Fact]
    public async Task A_fetch_keeps_within_Mosquittos_packet_limit_and_never_loses_the_link()
    {
        await using var site = new Site();
        int port = Child.FreePort();
        using Child broker = await Mosquitto.StartAsync(site.Folder, port, "allow_anonymous true\nmax_packet_size 8000");
        var link = new LinkOptions { Broker = new BrokerAddress("127.0.0.1", port) };
        site.AddNode(new DeliveryOptions { Link = link }, new Obedient { TrustedTime = site.Time.GetUtcNow() });

        byte[] fetched = await new Commander("tower", link, TimeSpan.FromSeconds(20), site.Time, _ => { }).FetchAsync(
            "known",
            default
        );

        Assert.Equal(Obedient.Sweeps, fetched);
        Assert.Empty(site.Log);
    }

    [Fact]
    public async Task Records_pass_one_that_is_over_the_limit_that_Mosquitto_does_not_announce()
    {
        await using var site = new Site();
        int port = Child.FreePort();
        using Child broker = await Mosquitto.StartAsync(site.Folder, port, "allow_anonymous true\nmessage_size_limit 2000");
        var link = new LinkOptions { Broker = new BrokerAddress("127.0.0.1", port), FirstRetry = TimeSpan.FromMilliseconds(10) };
        Outbox outbox = site.AddNode(new DeliveryOptions { Link = link, AcknowledgedBy = Acknowledger.Broker });

        outbox.Commit([
            Made.Event(Severity.Info, "note", new Random(1).GetHexString(9000)),
            .. Enumerable.Range(0, 20).Select(Made.Profile),
        ]);

        await Eventually.TrueAsync(() => outbox.Backlog + outbox.Refused == 1);
    }

    [Fact]
    public async Task Behind_a_proxy_commands_come_from_the_public_address_and_no_other()
    {
        const string Scan = """{"action":"scan"}""";
        await using var site = new Site();
        string toml = site.Folder.Write("station.toml", "http.public_url = 'https://snow.example/radar/'");
        await site.StartAsync(usual =>
            StationFile.Read(toml, null) with
            {
                DataFolder = usual.DataFolder,
                Http = usual.Http,
                Broker = usual.Broker,
                CommandToken = usual.CommandToken,
            }
        );

        Assert.Equal(HttpStatusCode.Accepted, (await site.CommandAsync(Scan, origin: "https://snow.example")).StatusCode);
        foreach (string other in new[] { "http://snow.example", "https://snow.example:8443", "https://snow.example.org", "null" })
            Assert.Equal(HttpStatusCode.Forbidden, (await site.CommandAsync(Scan, origin: other)).StatusCode);
        site.Http.DefaultRequestHeaders.Host = "snow.example";
        Assert.Equal("https://snow.example/radar", (string)(await site.GetAsync("openapi.json"))["servers"][0]["url"]);
    }

    [Fact]
    public async Task The_description_names_the_logins_and_promises_only_keys_that_come()
    {
        await using Site site = await new Site().StartAsync(settings => settings with { ViewerPassword = new Secret("word") });
        site.Http.DefaultRequestHeaders.Add("Authorization", $"Bearer {Site.Token}");
        await site.DeliverAsync(Made.Health(0));
        JsonNode description = await site.GetAsync("openapi.json"),
            commands = description["paths"]["/api/v1/nodes/{node}/commands"],
            schemas = description["components"]["schemas"];

        Assert.Equal("bearer", (string)description["components"]["securitySchemes"]?["token"]["scheme"]);
        Assert.Equal("""[{"token":[]}]""", commands["post"]["security"].ToJsonString());
        Assert.Equal("""[{"password":[]},{"token":[]}]""", commands["get"]["security"].ToJsonString());
        Assert.NotNull(schemas["Series"]["properties"]["freq_ghz"]);
        foreach (
            (string schema, JsonNode answer) in new[]
            {
                ("Series", (await site.GetAsync("nodes/tower/series"))["series"][0]),
                ("NodeStatus", (await site.GetAsync("nodes"))["nodes"][0]),
                ("ResultPage", await site.GetAsync("results")),
            }
        )
            Assert.All(schemas[schema]["required"].AsArray(), key => Assert.NotNull(answer[(string)key]));
    }

    [Fact]
    public async Task Home_Assistant_keeps_its_sensors_through_a_restart_and_a_withheld_value()
    {
        await using Site site = await new Site().StartAsync();
        ConcurrentQueue<(string Topic, string Text)> heard = [];
        await (await site.ConnectAsync(NodeName.Viewer, heard)).SubscribeAsync(
            ["homeassistant/#", "snowradar/v1/+/latest"],
            default
        );
        var options = new DeliveryOptions { Link = site.Link, HomeAssistant = true };

        string[] first = await AnnouncedAsync(Made.Result(0) with { SnowDepthM = 0.5 }, Made.Health(0));
        Assert.Contains("_Ku_40_snow_depth_m", first);
        Assert.Equal(first, await AnnouncedAsync(Made.Health(1)));
        Assert.Equal(first, await AnnouncedAsync(Made.Result(2), Made.Health(2)));
        site.Time.Advance(TimeSpan.FromDays(31));
        Assert.DoesNotContain(
            "_Ku_40_sigma0_vv_db",
            await AnnouncedAsync(Made.Result(3) with { IncidenceDeg = 30 }, Made.Health(3))
        );

        async Task<string[]> AnnouncedAsync(params NodeRecord[] records)
        {
            using var outbox = new Outbox(site.Folder["node"], options);
            using var stop = new CancellationTokenSource();
            var link = new NodeLink("tower", options, outbox, null, site.Time);
            outbox.Commit(records);
            Task running = link.RunAsync(_ => { }, stop.Token);
            await Eventually.TrueAsync(() => heard.Any(message => message.Text.Contains(records[^1].Id)));
            await stop.CancelAsync();
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            JsonNode device = JsonNode.Parse(
                heard.Last(message => message.Topic.EndsWith("config", StringComparison.Ordinal)).Text
            );
            return [.. device["components"].AsObject().Select(sensor => sensor.Key)];
        }
    }
}

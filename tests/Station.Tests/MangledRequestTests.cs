using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Tests;

/// <summary>A running station answers or refuses what is mangled, and goes on working.</summary>
public class MangledRequestTests
{
    private static readonly (string Route, string Query)[] Views =
    [
        ("results", "node=tower&replaced=true&incidence_deg=40&limit=5&after=1761955200000_1&order=newest"),
        ("results.csv", "band=Ku&replaced=false&flag=wet_snow&from=2025-11-01T00:00:00Z&to=2026-01-01"),
        ("series/1/trend", "points=20&from=2025-11-01T00:00:00Z&to=2026-01-01"),
    ];

    private readonly Random _random = new(1);

    [Fact]
    public async Task A_query_is_answered_or_refused()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(Made.Result(1), Made.Health(1));
        HashSet<HttpStatusCode> answers = [];
        for (int round = 0; round < Mutation.Rounds(450); round++)
        {
            (string route, string query) = Views[round % Views.Length];
            string escaped = Uri.EscapeDataString(Mangled(query)).Replace("%3D", "=").Replace("%26", "&");
            using HttpResponseMessage response = await site.Http.GetAsync($"{route}?{escaped}");
            Assert.True(response.StatusCode is HttpStatusCode.OK or HttpStatusCode.BadRequest, $"{route}?{escaped}");
            answers.Add(response.StatusCode);
        }
        Assert.Equal(2, answers.Count);
    }

    [Fact]
    public async Task A_change_of_settings_is_sent_or_refused()
    {
        // A station takes 60 commands a minute, so each helping gets a new one.
        for (int helping = 0; helping < Mutation.Rounds(1); helping++)
        {
            await using Site site = await new Site().StartAsync();
            for (int round = 0; round < 55; round++)
            {
                string json = Mangled("""{"action":"settings","settings":"[scan]\nspots = 4"}""");
                using HttpResponseMessage response = await site.CommandAsync(json);
                Assert.True(response.StatusCode is HttpStatusCode.Accepted or HttpStatusCode.BadRequest, json);
            }
            Assert.NotEmpty((await site.GetAsync("nodes/tower/commands"))["commands"].AsArray());
        }
    }

    [Fact]
    public async Task Questions_revisions_snow_and_settings_leave_every_route_answering()
    {
        await using Site site = await new Site().StartAsync();
        ConcurrentQueue<(string Topic, string Text)> heard = [];
        BrokerSession node = await site.ConnectAsync("tower", heard);
        await node.SubscribeAsync([Topics.Of("tower", Channel.Ack)], default);
        for (int round = 0; round < Mutation.Rounds(300); round++)
        {
            await Task.WhenAll(
                PublishAsync(Channel.Result, _random.Mutate(RecordJson.ToBytes(Snow(round)))),
                PublishAsync(Channel.Health, _random.Mutate(RecordJson.ToBytes(Plan(round)))),
                PublishAsync(Channel.Reply, _random.Mutate(Question($"{round}")))
            );
        }
        await PublishAsync(Channel.Reply, Question("the last"));

        await Eventually.TrueAsync(() => heard.Any(message => message.Text.Contains("the last")));
        Assert.NotEqual(0, site.Station.Records.Count<ResultRecord>());
        string[] routes = ["nodes", "nodes/tower/settings", "results?replaced=true", "results.csv", "set-aside", "/metrics"];
        foreach (string route in routes)
            Assert.NotEmpty(await site.Http.GetStringAsync(route));

        Task PublishAsync(Channel channel, byte[] payload) => node.PublishAsync(Topics.Of("tower", channel), payload, default);
    }

    [Fact]
    public async Task A_node_that_hears_mangled_answers_goes_on_delivering()
    {
        await using Site site = await new Site().StartAsync();
        await site.DeliverAsync(Made.Result(1));
        BrokerSession station = await site.ConnectAsync("station");
        byte[] answer = JsonSerializer.SerializeToUtf8Bytes(
            new Ack
            {
                Stored = ["question"],
                Refused = ["other"],
                Window = 8,
                Run = "run",
                Tallies = [ScanTally.Of("scan-1", 4, 0, 0)],
            },
            MessageJson.Default.Ack
        );
        for (int round = 0; round < Mutation.Rounds(300); round++)
            await station.PublishAsync(Topics.Of("tower", Channel.Ack), _random.Mutate(answer), default);

        await site.DeliverAsync(Made.Result(2));

        Assert.Equal(2, site.Station.Records.Count<ResultRecord>());
    }

    private static ResultRecord Snow(int round) =>
        Made.Result(round % 20) with
        {
            Id = $"result-{round}",
            Revised = Made.Start.AddHours(round % 999),
            SnowDepthM = 0.8,
            SweChangeMm = 12,
            SweChangeLowMm = 10,
            SweChangeHighMm = 14,
            SweSince = Made.Start,
        };

    private static HealthRecord Plan(int round) =>
        Made.Health(round % 999) with
        {
            ScanDueTime = Made.Start,
            CertificateExpiryTime = Made.Start,
            BatchIntervalS = 900,
            RefusedRecords = 1,
            SettingsId = "a",
            Settings = "[scan]\nspots = 4",
        };

    private static byte[] Question(string id) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new Reply
            {
                Id = id,
                Ok = true,
                Message = "",
                Spans = [new("scan-0", "scan-3"), new("scan-4", "scan-9")],
            },
            MessageJson.Default.Reply
        );

    private string Mangled(string text) => Encoding.UTF8.GetString(_random.Mutate(Encoding.UTF8.GetBytes(text)));
}

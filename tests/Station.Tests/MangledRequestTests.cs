using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Commands;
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

    [Fact]
    public async Task A_fetch_with_mangled_pieces_gives_the_true_file_or_a_failure()
    {
        byte[] file = [.. Enumerable.Range(0, 60).Select(i => (byte)i)];
        await using Site site = await new Site().StartAsync();
        var commands = System.Threading.Channels.Channel.CreateUnbounded<Incoming>();
        var client = new BrokerClient("tower", "node", message => Task.FromResult(commands.Writer.TryWrite(message)));
        await using BrokerSession node = await BrokerSession.OpenAsync(site.Link, client, default);
        await node.SubscribeAsync([Topics.Of("tower", Channel.Command)], default);
        await node.PublishAsync(Topics.Of("tower", Channel.Status), "online"u8.ToArray(), default, retain: true);
        Task answering = AnswerAsync();

        HashSet<bool> outcomes = [];
        for (int round = 0; round < Mutation.Rounds(60); round++)
        {
            var commander = new Commander("tower", site.Link, Eventually.Patience, site.Time, _ => { });
            Exception failure = await Record.ExceptionAsync(async () =>
                Assert.Equal(file, await commander.FetchAsync("scan", default))
            );
            Assert.True(failure is null or IOException, $"{failure}");
            outcomes.Add(failure is null);
        }
        commands.Writer.Complete();
        await answering;
        Assert.Equal(2, outcomes.Count);

        // A sound reply follows each mangled one, so that none is waited for in vain.
        async Task AnswerAsync()
        {
            await foreach (Incoming message in commands.Reader.ReadAllAsync())
            {
                Command asked = JsonSerializer.Deserialize(message.Payload, MessageJson.Default.Command);
                var piece = new FilePiece
                {
                    Offset = asked.Offset.Value,
                    TotalBytes = file.Length,
                    Sha256 = Convert.ToHexStringLower(SHA256.HashData(file)),
                    Data = [.. file.Skip((int)asked.Offset).Take(12)],
                };
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(
                    new Reply
                    {
                        Id = asked.Id,
                        Ok = true,
                        Message = "",
                        Piece = piece,
                    },
                    MessageJson.Default.Reply
                );
                foreach (byte[] payload in new[] { _random.Mutate(json), json })
                    await node.PublishAsync(Topics.Of("tower", Channel.Reply), payload, default);
            }
        }
    }

    [Fact]
    public void The_stations_settings_are_read_or_refused()
    {
        const string Settings = """
            version = 1
            http = { listen = "127.0.0.1:8080", public_url = "https://snow.example.org/radar/", password_file = "secret" }
            broker = { listen = "127.0.0.1:1883", station_password_file = "secret" }
            node = [{ name = "tower", password_file = "secret" }]
            """;
        using var folder = new TempFolder();
        folder.Write("secret", "a long enough password");
        HashSet<bool> outcomes = [];
        for (int round = 0; round < Mutation.Rounds(400); round++)
        {
            string toml = Mangled(Settings);
            Exception failure = Record.Exception(() => StationFile.Read(folder.Write($"{round}.toml", toml), null));
            Assert.True(failure is null or InputException, $"{failure}\n{toml}");
            outcomes.Add(failure is null);
        }
        Assert.Equal(2, outcomes.Count);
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

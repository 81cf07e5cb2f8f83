using System.Collections.Concurrent;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Station.Tests;

/// <summary>A running station on free ports of 127.0.0.1, and the nodes and listeners that a test adds.</summary>
internal sealed class Site : IAsyncDisposable
{
    public const string Token = "the-token";

    private readonly CancellationTokenSource _stopping = new();
    private readonly List<(Task Link, Outbox Outbox)> _nodes = [];
    private readonly List<BrokerSession> _sessions = [];

    public TempFolder Folder { get; } = new();
    public FakeTimeProvider Time { get; } = new(Made.Start.AddHours(2000));
    public BaseStation Station { get; private set; }
    public HttpClient Http { get; private set; }
    public ConcurrentQueue<string> Log { get; } = [];

    public LinkOptions Link => new() { Broker = Station.Broker, FirstRetry = TimeSpan.FromMilliseconds(50) };

    public async Task<Site> StartAsync(Func<StationSettings, StationSettings> change = null)
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var settings = new StationSettings(Folder["station"])
        {
            Http = anyPort,
            Broker = new() { Listen = anyPort },
            CommandToken = new Secret(Token),
        };
        Station = await BaseStation.StartAsync(change?.Invoke(settings) ?? settings, Time, Log.Enqueue, default);
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Station.Dashboard, "api/v1/"),
        };
        return this;
    }

    public Outbox AddNode(DeliveryOptions options = null, ICommandHandler handler = null, string name = "tower")
    {
        options ??= new DeliveryOptions { Link = Link };
        var outbox = new Outbox(Folder[$"node-{_nodes.Count}"], options) { Events = Made.Event };
        _nodes.Add((new NodeLink(name, options, outbox, handler, Time).RunAsync(Log.Enqueue, _stopping.Token), outbox));
        return outbox;
    }

    /// <summary>Sends records through a new node, and waits until the station has answered for all of them.</summary>
    public async Task DeliverAsync(params IReadOnlyList<NodeRecord> records)
    {
        Outbox outbox = _nodes.Count > 0 ? _nodes[0].Outbox : AddNode();
        outbox.Commit(records);
        await Eventually.TrueAsync(() => outbox.Backlog == 0);
    }

    public async Task<BrokerSession> ConnectAsync(
        string login,
        ConcurrentQueue<(string Topic, string Text)> heard = null,
        LinkOptions link = null
    )
    {
        _sessions.Add(
            await BrokerSession.OpenAsync(
                link ?? Link,
                new BrokerClient(
                    login,
                    $"test-{_sessions.Count}",
                    message =>
                    {
                        heard?.Enqueue((message.Topic, Encoding.UTF8.GetString(message.Payload)));
                        return Task.CompletedTask;
                    }
                ),
                default
            )
        );
        return _sessions[^1];
    }

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await Http.GetStringAsync(path));

    public async Task<HttpResponseMessage> CommandAsync(
        string json,
        string authorization = $"Bearer {Token}",
        string origin = null
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "nodes/tower/commands")
        {
            Content = new StringContent(json, Encoding.UTF8, "application/json"),
        };
        request.Headers.TryAddWithoutValidation("Authorization", authorization);
        if (origin is not null)
            request.Headers.Add("Origin", origin);
        return await Http.SendAsync(request);
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        foreach ((Task link, Outbox outbox) in _nodes)
        {
            await link.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            outbox.Dispose();
        }
        foreach (BrokerSession session in _sessions)
            await session.DisposeAsync();
        Http?.Dispose();
        if (Station is not null)
            await Station.DisposeAsync();
        _stopping.Dispose();
        Folder.Dispose();
    }
}

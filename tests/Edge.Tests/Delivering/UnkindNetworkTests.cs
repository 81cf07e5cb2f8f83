using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Tests.Delivering;

public sealed class UnkindNetworkTests : ICommandHandler, IDisposable
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly TempFolder _folder = new();
    private readonly VirtualTime _time = new() { Limit = TimeSpan.FromDays(10) };
    private readonly CancellationTokenSource _stop = new();
    private readonly MemoryBroker _broker;
    private readonly Outbox _outbox;
    private readonly byte[] _sweeps = new byte[200_000];

    public UnkindNetworkTests()
    {
        _broker = new MemoryBroker(_time, new Random(1));
        _outbox = new Outbox(_folder["node"], Delivery);
        new Random(2).NextBytes(_sweeps);
    }

    public DateTimeOffset? TrustedTime => _time.GetUtcNow();

    private DeliveryOptions Delivery => new() { Link = LinkOf(isRemote: true) };

    public Task<CommandOutcome> RunAsync(Command command, CancellationToken cancellation) => throw new NotSupportedException();

    public CommandOutcome WriteSweeps(string scan, Stream destination)
    {
        if (scan == "missing")
            return new CommandOutcome(false, $"No such scan.{new string(' ', 3000)}");
        destination.Write(_sweeps);
        return new CommandOutcome(true, "");
    }

    public void Dispose()
    {
        _stop.Dispose();
        _outbox.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData(9600, int.MaxValue, 1.3)]
    [InlineData(2400, int.MaxValue, 1.5)]
    [InlineData(9600, 4096, 3)]
    public void A_fetch_fills_a_slow_link_and_gets_past_a_silent_limit(int bitsPerSecond, int mostBytes, double mostSlowdown)
    {
        (_broker.BitsPerSecond, _broker.MostPayloadBytes) = (bitsPerSecond, mostBytes);

        WithNode(async () => Assert.Equal(_sweeps, await NewCommander().FetchAsync("any", default)));

        // Base64 takes four bytes for three.
        Assert.InRange(_time.Elapsed.TotalSeconds / (_sweeps.Length * 4 / 3 * 8.0 / bitsPerSecond), 1, mostSlowdown);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fetch_gets_past_a_limit_that_ends_the_connection_and_soon_stops_ending_it(bool isTold)
    {
        (_broker.MostPacketBytes, _broker.TellsLimit) = (1500, isTold);
        int oversized = 0;
        _broker.Offered += message => oversized += message.Payload.Length > 1500 ? 1 : 0;

        WithNode(async () => Assert.Equal(_sweeps, await NewCommander().FetchAsync("any", default)));

        Assert.InRange(oversized, 0, isTold ? 0 : 10);
    }

    [Fact]
    public void An_outcome_that_is_too_large_for_the_broker_is_cut_short()
    {
        _broker.MostPacketBytes = 1500;
        WithNode(async () =>
        {
            IOException refusal = await Assert.ThrowsAsync<IOException>(() => NewCommander().FetchAsync("missing", default));
            Assert.StartsWith("No such scan.", refusal.Message);
        });
    }

    [Fact]
    public void A_fetch_outlasts_a_link_that_slows_down_and_is_cut()
    {
        _broker.BitsPerSecond = 200_000;
        WithNode(async () =>
        {
            Task<byte[]> fetching = NewCommander().FetchAsync("any", default);
            await Task.Delay(TimeSpan.FromSeconds(5), _time);
            _broker.BitsPerSecond = 9600;
            await Task.Delay(2 * Minute, _time);
            Assert.False(fetching.IsCompleted);
            _broker.Link = LinkState.Cut;
            await Task.Delay(Minute / 2, _time);
            _broker.Link = LinkState.Working;
            Assert.Equal(_sweeps, await fetching);
        });
    }

    [Fact]
    public void A_delivering_node_is_online_where_wildcards_get_no_retained_message()
    {
        _broker.RetainsForWildcards = false;
        using var store = new StationStore(_folder["station"], _time);
        bool IsOnline() => store.Records.Query(Overview.Nodes).Single().Online;
        WithNode(async () =>
        {
            await Task.Delay(Minute, _time);
            using (var first = new CancellationTokenSource())
            {
                Task receiving = new Receiver(store, _time, _ => { }).RunAsync(LinkOf(isRemote: false), first.Token);
                _outbox.Commit(Health(_time.GetUtcNow()));
                await Task.Delay(Minute, _time);
                Assert.True(IsOnline());
                first.Cancel();
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() => receiving);
            }

            // After the station's restart the node has nothing to send.
            _ = new Receiver(store, _time, _ => { }).RunAsync(LinkOf(isRemote: false), _stop.Token);
            await Task.Delay(Minute, _time);
            Assert.True(IsOnline());
            _broker.Link = LinkState.Cut;
            await Task.Delay(Minute, _time);
            Assert.False(IsOnline());
        });
    }

    [Fact]
    public void A_record_that_is_always_refused_is_tried_ever_more_seldom()
    {
        using var store = new StationStore(_folder["station"], _time);
        int sent = 0;
        _broker.Published += topic => sent += topic == Topics.Of("tower", Channel.Health) ? 1 : 0;
        WithNode(async () =>
        {
            _ = new Receiver(store, _time, _ => { }).RunAsync(LinkOf(isRemote: false), _stop.Token);
            _outbox.Commit(Health(_time.GetUtcNow().AddYears(9)));
            for (int hour = 0; hour < 72; hour++)
            {
                await Task.Delay(60 * Minute, _time);
                _outbox.Commit(Health(_time.GetUtcNow()));
            }
            await Task.Delay(Minute, _time);
        });

        // Hourly while the wait is under an hour, then after 2, 3, 5 and 9 hours, and then twice a day.
        Assert.Equal(72, store.Records.Count<HealthRecord>());
        Assert.InRange(sent - 72, 12, 18);
    }

    private static HealthRecord Health(DateTimeOffset time) =>
        new()
        {
            Id = $"{time.Ticks}",
            Time = time,
            State = "waiting",
        };

    private Commander NewCommander() => new("tower", LinkOf(isRemote: false), 2 * Minute, _time, _ => { });

    private void WithNode(Func<Task> story) =>
        _time.Run(async () =>
        {
            Task link = new NodeLink("tower", Delivery, _outbox, this, _time).RunAsync(_ => { }, _stop.Token);
            await story();
            _stop.Cancel();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => link);
        });

    private LinkOptions LinkOf(bool isRemote) =>
        new()
        {
            Time = _time,
            Chance = new Random(3),
            CreateClient = () => new MemoryClient(_broker, isRemote),
        };
}

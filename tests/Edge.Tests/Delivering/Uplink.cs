using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Commands;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Tests.Delivering;

/// <summary>The real outbox, link, receiver and store around a <see cref="MemoryBroker"/>, all on one virtual clock.</summary>
internal sealed class Uplink : IDisposable
{
    // Both databases flush every commit, and a winter has tens of thousands.
    private readonly string _folder = Path.Combine(
        Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(),
        $"snowradar-{Guid.NewGuid():N}"
    );
    private readonly string _node;
    private readonly VirtualTime _time;
    private readonly StationClock _stationClock;
    private readonly Random _chance;
    private Outbox _outbox;
    private StationStore _store;

    /// <param name="stationNow">The station's clock is set even when the node's is not.</param>
    public Uplink(string node, VirtualTime time, Func<DateTimeOffset> stationNow, int seed)
    {
        (_node, _time, _stationClock, _chance) = (node, time, new StationClock(stationNow), new Random(seed));
        Broker = new MemoryBroker(time, _chance);
        RestartOutbox();
        RestartStore();
    }

    public MemoryBroker Broker { get; }

    public Checksum Committed { get; private set; }

    public int Faults { get; private set; }

    /// <summary>The id of each command that reached the node.</summary>
    public List<string> Obeyed { get; } = [];

    public long Repeats => _store.Records.Query(Overview.Counters).GetValueOrDefault("repeats");

    public IEnumerable<NodeRecord> Stored =>
        _store
            .Records.Read<ResultRecord>()
            .Concat<NodeRecord>(_store.Records.Read<ProfileRecord>())
            .Concat(_store.Records.Read<EventRecord>())
            .Concat(_store.Records.Read<HealthRecord>());

    public void Commit(IReadOnlyList<NodeRecord> records)
    {
        Committed = records.Aggregate(Committed, (sum, record) => sum.Plus(record));
        _outbox.Commit(records);
    }

    /// <summary>Runs the node's link for one boot, which ends with no goodbye. Most boots send in batches, which is quicker.</summary>
    public async Task LinkDuringAsync(ICommandHandler node, Func<Task> story)
    {
        NodeLink link = NewLink(node is null ? null : new Witness(node, Obeyed), isLowBandwidth: _chance.Next(4) > 0);
        await DuringAsync(stop => link.RunAsync(_ => { }, stop), story);
        RestartOutbox();
    }

    /// <summary>Runs the station and its operator, with one fault of the link or the station after another.</summary>
    public Task SufferDuringAsync(Func<Task> story) => DuringAsync(SufferAsync, story);

    /// <summary>Empties the outbox over a link that works.</summary>
    public Task DrainAsync()
    {
        (Broker.Link, Broker.DroppedShare) = (LinkState.Working, 0);
        NodeLink link = NewLink(null, isLowBandwidth: false);
        return ReceiveDuringAsync(_ =>
            DuringAsync(
                stop => link.RunAsync(_ => { }, stop),
                async () => Assert.Equal(0, await link.DrainAsync(TimeSpan.FromMinutes(1), default))
            )
        );
    }

    public void Dispose()
    {
        _outbox.Dispose();
        _store.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    public static async Task DuringAsync(Func<CancellationToken, Task> service, Func<Task> story)
    {
        using var stop = new CancellationTokenSource();
        Task running = service(stop.Token);
        Task first = await Task.WhenAny(running, story());
        stop.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        await first;
    }

    private async Task SufferAsync(CancellationToken stop)
    {
        Task Wait(int mostMinutes) => Task.Delay(TimeSpan.FromMinutes(_chance.Next(1, mostMinutes)), _time, stop);
        while (true)
        {
            await ReceiveDuringAsync(async receiver =>
            {
                for (int left = _chance.Next(1, 6); left > 0; left--)
                {
                    await Wait(2000);
                    Faults++;
                    (Broker.Link, Broker.DroppedShare) = _chance.Next(3) switch
                    {
                        0 => (LinkState.Cut, 0),
                        1 => (LinkState.Silent, 0),
                        _ => (LinkState.Working, 0.3),
                    };
                    Command resume = Command.Create(CommandAction.Resume, _stationClock.GetUtcNow(), TimeSpan.FromDays(1));
                    await receiver.SendAsync(_node, resume, stop);
                    await Wait(_chance.Next(4) == 0 ? 3000 : 200);
                    (Broker.Link, Broker.DroppedShare) = (LinkState.Working, 0);
                }
            });
            Faults++;
            await Wait(600);
            RestartStore();
        }
    }

    private Task ReceiveDuringAsync(Func<Receiver, Task> story)
    {
        var receiver = new Receiver(_store, _stationClock, _ => { });
        return DuringAsync(stop => receiver.RunAsync(LinkOf(isRemote: false), stop), () => story(receiver));
    }

    private NodeLink NewLink(ICommandHandler handler, bool isLowBandwidth) =>
        new(
            _node,
            new DeliveryOptions
            {
                Link = LinkOf(isRemote: true),
                LowBandwidth = isLowBandwidth,
                BatchInterval = TimeSpan.FromHours(4),
            },
            _outbox,
            handler,
            _time
        );

    private LinkOptions LinkOf(bool isRemote) =>
        new()
        {
            Time = _time,
            Chance = _chance,
            CreateClient = () => new MemoryClient(Broker, isRemote),
            LongestRetry = TimeSpan.FromHours(1),
        };

    private void RestartOutbox()
    {
        _outbox?.Dispose();
        _outbox = new Outbox(Path.Combine(_folder, "node"), new DeliveryOptions());
    }

    private void RestartStore()
    {
        _store?.Dispose();
        _store = new StationStore(Path.Combine(_folder, "station"), _stationClock);
    }

    private sealed class StationClock(Func<DateTimeOffset> now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now();
    }

    internal sealed class Witness(ICommandHandler node, List<string> obeyed) : ICommandHandler
    {
        public DateTimeOffset? TrustedTime => node.TrustedTime;

        public Task<CommandOutcome> RunAsync(Command command, CancellationToken cancellation)
        {
            obeyed.Add(command.Id);

            // Given the token itself, the node would answer by way of the thread pool.
            async Task<CommandOutcome> ObeyAsync() => await node.RunAsync(command, CancellationToken.None);
            return ObeyAsync().WaitAsync(cancellation);
        }

        public CommandOutcome WriteSweeps(string scan, Stream destination) => node.WriteSweeps(scan, destination);
    }
}

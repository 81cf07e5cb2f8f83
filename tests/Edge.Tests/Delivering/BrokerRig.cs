using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Tests.Delivering;

/// <summary>A node's outbox and a station's store, joined by a broker in memory that can be given a packet limit.</summary>
public abstract class BrokerRig : IDisposable
{
    protected const int LimitBytes = 1500;

    private readonly string _folder = Path.Combine(
        Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(),
        $"snowradar-{Guid.NewGuid():N}"
    );
    private int _made;

    protected BrokerRig()
    {
        Broker = new MemoryBroker(Time, Chance);
        Broker.Offered += message => Oversized += message.Payload.Length > LimitBytes ? 1 : 0;
        Store = new StationStore(_folder, Time);
        Receiver = new Receiver(Store, Time, _ => { });
    }

    public enum Limit
    {
        None,
        Told,
        EndsLink,
        Refuses,
        Drops,
    }

    private protected VirtualTime Time { get; } = new() { Limit = TimeSpan.FromDays(30) };
    private protected Random Chance { get; } =
        new(int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_SEED"), out int seed) ? seed : 9);
    private protected MemoryBroker Broker { get; }
    private protected StationStore Store { get; }
    private protected Receiver Receiver { get; }
    private protected Outbox Outbox { get; private set; }

    /// <summary>How many messages above the limit have been offered to the broker.</summary>
    protected int Oversized { get; set; }

    public void Dispose()
    {
        Outbox?.Dispose();
        Store.Dispose();
        Directory.Delete(_folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected void Set(Limit limit)
    {
        Broker.MostPacketBytes = limit is Limit.Told or Limit.EndsLink ? LimitBytes : null;
        Broker.TellsLimit = limit == Limit.Told;
        Broker.MostAcceptedBytes = limit == Limit.Refuses ? LimitBytes : int.MaxValue;
        Broker.MostPayloadBytes = limit == Limit.Drops ? LimitBytes : int.MaxValue;
        Broker.Link = LinkState.Cut;
        Broker.Link = LinkState.Working;
    }

    protected Task Wait(double hours) => Task.Delay(TimeSpan.FromHours(hours), Time);

    protected async Task ReportAsync(int hours)
    {
        for (int hour = 0; hour < hours; hour += 3)
        {
            Outbox.Commit(Health());
            await Wait(3);
        }
    }

    private string NextId() => $"{++_made:x32}";

    protected List<EventRecord> Events(string kind) => [.. Store.Records.Read<EventRecord>().Where(news => news.Kind == kind)];

    protected EventRecord Note(int digits) => Event(Severity.Info, "note", Chance.GetHexString(digits));

    private EventRecord Event(Severity severity, string kind, string message) =>
        new()
        {
            Id = NextId(),
            Time = Time.GetUtcNow(),
            Severity = severity,
            Kind = kind,
            Message = message,
        };

    protected HealthRecord Health() =>
        new()
        {
            Id = NextId(),
            Time = Time.GetUtcNow(),
            State = "waiting",
        };

    protected ResultRecord Result(int incidenceDeg) =>
        new()
        {
            Id = NextId(),
            Time = Time.GetUtcNow(),
            Scan = $"scan-{incidenceDeg}",
            Band = "Ku",
            FreqGhz = 15.5,
            StartGhz = 15.25,
            StopGhz = 15.75,
            IncidenceDeg = incidenceDeg,
            Sigma0VvDb = -10,
        };

    protected void Run(DeliveryOptions options, Func<Task> story, double staleAfterDays = 1, bool isGuest = false)
    {
        options = options with { Link = LinkOf(isRemote: true), StaleAfter = TimeSpan.FromDays(staleAfterDays) };
        Outbox = new Outbox(options, path: null) { Events = Event };
        Task LinkAsync(CancellationToken stop) =>
            isGuest
                ? GuestLink.RunAsync("tower", options, Outbox, _ => { }, stop)
                : new NodeLink("tower", options, Outbox, null, Time).RunAsync(_ => { }, stop);
        Time.Run(() =>
            Uplink.DuringAsync(
                stop => Receiver.RunAsync(LinkOf(isRemote: false), stop),
                () => Uplink.DuringAsync(LinkAsync, story)
            )
        );
    }

    private LinkOptions LinkOf(bool isRemote) =>
        new()
        {
            Time = Time,
            Chance = Chance,
            CreateClient = () => new MemoryClient(Broker, isRemote),
        };
}

using System.Text.Json;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Tests.Delivering;
using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Tests.Refilling;

/// <summary>A whole node and a station on one virtual clock. A story starts and stops each, and commands only over MQTT.</summary>
internal sealed class Outpost : IDisposable
{
    public const string Data = "/tower/data";

    public const string Settings = """
        node = { name = "tower", health_interval = "3 h" }
        site = { height_m = 5 }
        schedule = { interval = "6 h" }
        scan = { incidence_deg = [30, 50], spots = 3, azimuth_deg = [-20, 20], sky = { incidence_deg = 100, every = "1 d" } }
        [mount]
        driver = "stepper"
        inclinometer = {}
        park = { incidence_deg = 25 }
        tilt = { min_deg = 20, max_deg = 102, step_pin = 1, direction_pin = 2, enable_pin = 3, home_pin = 4, limit_pin = 5, steps_per_deg = 3 }
        azimuth = { min_deg = -22, max_deg = 22, step_pin = 6, direction_pin = 7, home_pin = 8, steps_per_deg = 3 }
        [[radar]]
        name = "Ku"
        start_ghz = 13.0
        stop_ghz = 13.3
        points = 41
        analyser = { driver = "pna", tcp = "ku" }
        antenna = { beamwidth_deg = 10 }
        calibration = { target = "sphere", diameter_m = 0.3, range_m = 6 }
        retrieval = { interferometry = true }
        """;

    // Both databases flush every commit.
    private readonly string _folder = Path.Combine(
        Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(),
        $"snowradar-{Guid.NewGuid():N}"
    );
    private readonly TimeProvider _trueTime;
    private Outbox _outbox;
    private Receiver _receiver;

    public Outpost(string settings = Settings, int seed = 1)
    {
        (Tower, Chance) = (new Tower(settings, seed), new Random(seed));
        Broker = new MemoryBroker(Tower.Time, Chance);
        _trueTime = new TrueTime(Tower.Time, Tower.Time.GetUtcNow());
        Store = new StationStore(StationFolder, _trueTime);
    }

    public Tower Tower { get; }
    public Random Chance { get; }
    public MemoryBroker Broker { get; }
    public StationStore Store { get; private set; }
    public DeliveryOptions Delivery { get; set; } = new();

    /// <summary>What the node reported as it measured, by id.</summary>
    public Dictionary<string, ResultRecord> Measured { get; } = [];

    public List<EventRecord> Told { get; } = [];

    public string OutboxFile => Path.Combine(_folder, "node", "outbox.db");

    public List<ResultRecord> Results => [.. Store.Records.Read<ResultRecord>()];

    public List<ResultRecord> Replaced => [.. Store.Records.Read<ResultRecord>(new RecordFilter { IsReplaced = true })];

    /// <summary>Those that are whole.</summary>
    public List<LookStamp> ArchivedLooks =>
        [
            .. new ArchiveReader($"{Data}/archive", Tower.Disk, _ => { })
                .Read()
                .Where(look => look is { Calibration: not null, Settings: not null })
                .Select(look => look.Look.Stamp),
        ];

    public bool IsDiskFull
    {
        get => Tower.Disk.IsFull;
        set
        {
            Tower.Disk.IsFull = value;
            _outbox?.WithDisk(database => database.Execute($"PRAGMA query_only = {value}"));
        }
    }

    private string StationFolder => Path.Combine(_folder, "station");

    public List<EventRecord> Events(string kind) => [.. Store.Records.Read<EventRecord>().Where(news => news.Kind == kind)];

    public Task Wait(double hours) => Tower.Wait(TimeSpan.FromHours(hours));

    public void Run(Func<Task> story) =>
        Tower.Time.Run(async () =>
        {
            await Tower.CalibrateAsync();
            await story();
        });

    public async Task NodeAsync(Func<Task> story)
    {
        DeliveryOptions options = Delivery with { Link = LinkOf(isRemote: true) };
        using var outbox = new Outbox(options, OutboxFile, database => database.Execute($"PRAGMA query_only = {IsDiskFull}"));
        outbox.Committed += records =>
        {
            Told.AddRange(records.OfType<EventRecord>());
            foreach (ResultRecord result in records.OfType<ResultRecord>())
                Measured[result.Id] = result;
        };
        var node = new Node(Tower.Settings, Tower.Host, Tower.Devices, outbox);
        (_outbox, outbox.Events) = (outbox, node.Event);
        var link = new NodeLink("tower", options, outbox, new Uplink.Witness(node, []), Tower.Time);
        await Uplink.DuringAsync(stop => link.RunAsync(_ => { }, stop), () => Uplink.DuringAsync(node.RunAsync, story));
        _outbox = null;
    }

    public Task StationAsync(Func<Task> story)
    {
        _receiver = new Receiver(Store, _trueTime, _ => { });
        return Uplink.DuringAsync(stop => _receiver.RunAsync(LinkOf(isRemote: false), stop), story);
    }

    public Task BothAsync(Func<Task> story) => StationAsync(() => NodeAsync(story));

    /// <summary>Stands in for version 0.1.0, which keeps each id that is new, and whose answers have only ids and a window.</summary>
    public Task FirstReleaseStationAsync(Dictionary<string, NodeRecord> stored, Func<Task> story)
    {
        BrokerSession session = null;
        Task Receive(Incoming message)
        {
            Assert.True(Topics.TryParse(message.Topic, out string node, out Channel channel));
            if (channel == Channel.Reply)
                return Task.CompletedTask;
            NodeRecord record = RecordJson.Parse(channel, message.Payload);
            stored.TryAdd(record.Id, record);
            byte[] ack = System.Text.Encoding.UTF8.GetBytes($$"""{"stored":["{{record.Id}}"],"window":800}""");
            return session.PublishAsync(Topics.Of(node, Channel.Ack), ack, default);
        }
        async Task ServeAsync(BrokerSession opened, CancellationToken stop)
        {
            await (session = opened).SubscribeAsync(RecordJson.Channels.Select(Topics.OfEveryNode), stop);
            await Task.Delay(Timeout.InfiniteTimeSpan, Tower.Time, stop);
        }
        return Uplink.DuringAsync(
            stop =>
                Reconnector.RunAsync(
                    LinkOf(isRemote: false),
                    new BrokerClient("station", "store", Receive),
                    ServeAsync,
                    _ => { },
                    stop
                ),
            story
        );
    }

    public async Task<Reply> SendAsync(CommandAction action, Reprocessing reprocess = null, string settings = null)
    {
        Command command = Command.Create(action, _trueTime.GetUtcNow(), TimeSpan.FromHours(1)) with
        {
            Reprocess = reprocess,
            Settings = settings,
        };
        await Wait(0.1);
        await _receiver.SendAsync("tower", command, default);
        await Wait(0.2);
        return Store
            .Records.Query(database => Overview.Commands(database, "tower"))
            .First(each => each.Command?.Id == command.Id)
            .Reply;
    }

    public string Backup()
    {
        string file = Path.Combine(_folder, $"backup-{Guid.NewGuid():N}.db");
        StoreBackup.Write(StationFolder, file);
        return file;
    }

    /// <param name="backup">Null replaces the station with an empty one.</param>
    public void Restore(string backup)
    {
        Store.Dispose();
        Directory.Delete(StationFolder, recursive: true);
        if (backup is not null)
            File.Copy(backup, Path.Combine(Directory.CreateDirectory(StationFolder).FullName, "station.db"));
        Store = new StationStore(StationFolder, _trueTime);
    }

    public List<string> NodeFiles() =>
        [
            .. ((string[])["", "/archive", "/calibrations", "/calibrations/Ku", "/corrections"])
                .SelectMany(folder => Tower.Disk.List(Data + folder))
                .Where(file => file.Bytes > 0)
                .Select(file => file.Path),
        ];

    /// <param name="after">Text that the bit comes just after. Null chooses any bit.</param>
    public void FlipBit(string path, string after = null)
    {
        using var content = new MemoryStream();
        using (Stream file = path == OutboxFile ? File.OpenRead(path) : Tower.Disk.OpenRead(path))
            file.CopyTo(content);
        byte[] bytes = content.ToArray();
        int bit = after is null
            ? Chance.Next(8 * bytes.Length)
            : 8 * (bytes.AsSpan().LastIndexOf(System.Text.Encoding.UTF8.GetBytes(after)) + after.Length) + 1;
        bytes[bit / 8] ^= (byte)(1 << (bit % 8));
        if (path == OutboxFile)
            File.WriteAllBytes(path, bytes);
        else
            Tower.Disk.Replace(path, bytes);
    }

    public void AssertOneResultForEachArchivedLook()
    {
        ILookup<(string, double?), ResultRecord> current = Results.ToLookup(result => (result.Scan, result.UptimeS));
        Assert.All(current, look => Assert.Single(look));
        Assert.All(ArchivedLooks, look => Assert.Single(current[(look.Scan, look.UptimeS)]));
    }

    public static string JsonOf(ResultRecord result) => JsonSerializer.Serialize(result, MessageJson.Default.ResultRecord);

    public void Dispose()
    {
        Store.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private LinkOptions LinkOf(bool isRemote) =>
        new()
        {
            Time = Tower.Time,
            Chance = Chance,
            CreateClient = () => new MemoryClient(Broker, isRemote),
        };

    /// <summary>The station's clock is right even when the node's is not.</summary>
    private sealed class TrueTime(VirtualTime time, DateTimeOffset start) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => start + time.Elapsed;
    }
}

using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

/// <summary>Real processes, killed at random. SNOWRADAR_SEED chooses other moments.</summary>
public sealed class CrashTests(ITestOutputHelper output) : IDisposable
{
    private const int LeastRecords = 10_000,
        LeastFaults = 12;

    private readonly TempFolder _folder = new();
    private readonly ConcurrentBag<Socket> _proxied = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_committed_record_is_stored_exactly_once(bool isMosquitto)
    {
        int seed = int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_SEED"), out int chosen) ? chosen : 4,
            port = Child.FreePort();
        output.WriteLine($"Seed {seed}");
        var random = new Random(seed);
        using var proxy = new TcpListener(IPAddress.Loopback, 0);
        proxy.Start();
        _ = RelayAsync(proxy, port);
        string[] node = ["node", "--config", _folder.Write("node.toml", BusyNode(proxy.LocalEndpoint))];
        string[] station =
        [
            "station",
            "--data",
            _folder["station"],
            "--listen",
            "127.0.0.1:0",
            isMosquitto ? "--broker" : "--mqtt-listen",
            $"127.0.0.1:{port}",
        ];
        List<Func<Task<Child>>> starters =
        [
            () => Task.FromResult(new Child(Snowradar.Executable, node)),
            () => Task.FromResult(new Child(Snowradar.Executable, station)),
        ];
        if (isMosquitto)
            starters.Add(() => Mosquitto.StartAsync(_folder, port));
        LogEveryCommittedId();
        List<Child> running = [];
        try
        {
            foreach (Func<Task<Child>> start in starters)
                running.Add(await start());
            int[] victims = [.. Enumerable.Range(0, LeastFaults).Select(fault => fault % (starters.Count + 1))];
            random.Shuffle(victims);
            foreach (int victim in victims)
            {
                // Each blow falls while records are flowing.
                long before = Stored();
                await Eventually.TrueAsync(() => Stored() > before);
                await Task.Delay(random.Next(600));
                if (victim == starters.Count)
                {
                    while (_proxied.TryTake(out Socket socket))
                        socket.Close(0);
                    continue;
                }
                running[victim].Dispose();
                running[victim] = await starters[victim]();
            }
            await Eventually.TrueAsync(() => Stored() > LeastRecords);

            // With no schedule, and once it has answered a command, the node commits nothing more.
            running[0].Dispose();
            _folder.Write("node.toml", BusyNode(proxy.LocalEndpoint).Replace("interval = \"1 s\"", ""));
            running[0] = await starters[0]();
            await Eventually.TrueAsync(() => running[0].Output.Contains("has started"));
            await Snowradar.SucceedAsync("send", "busy", "pause", "--broker", $"127.0.0.1:{port}");
            await Eventually.TrueAsync(() => Outbox("SELECT count(*) FROM outbox") == 0);
        }
        finally
        {
            running.ForEach(child => output.WriteLine(child.Output));
            running.ForEach(child => child.Dispose());
        }

        var records = StoredRecords.Open(_folder["station"]);
        long committed = Outbox("SELECT count(*) FROM ever_committed");
        output.WriteLine($"{committed} records");
        string[] ids =
        [
            .. records
                .Read<ResultRecord>()
                .Concat<NodeRecord>(records.Read<ProfileRecord>())
                .Concat(records.Read<EventRecord>())
                .Concat(records.Read<HealthRecord>())
                .Select(record => record.Id),
        ];
        Assert.Equal(ids.Length, ids.Distinct().Count());
        Assert.Equal(committed, ids.Length);
    }

    [Fact]
    public async Task A_node_on_the_bench_obeys_send_and_ends_cleanly_on_SIGTERM()
    {
        string broker = $"127.0.0.1:{Child.FreePort()}",
            settings = Repository.PathOf("hardware/profiles/bench.toml");
        Assert.Equal(
            "good",
            (string)
                (
                    await Snowradar.RunAsync(
                        "calibrate",
                        "--config",
                        settings,
                        "--data",
                        _folder["node"],
                        "--radar",
                        "Ku",
                        "--format",
                        "json"
                    )
                ).Rows("calibrations")[0]["quality"]
        );
        using var station = new Child(
            Snowradar.Executable,
            "station",
            "--data",
            _folder["station"],
            "--listen",
            "127.0.0.1:0",
            "--mqtt-listen",
            broker
        );
        await Eventually.TrueAsync(() => station.Output.Contains("Dashboard"));
        var results = await Snowradar.RowsAsync(
            "node",
            "--config",
            settings,
            "--data",
            _folder["node"],
            "--broker",
            broker,
            "--scans",
            "1"
        );
        Assert.Equal(4, results.Length);
        await Snowradar.SucceedAsync("doctor", "--config", settings, "--data", _folder["node"], "--broker", broker);

        using var node = new Child(
            Snowradar.Executable,
            "node",
            "--config",
            settings,
            "--data",
            _folder["node"],
            "--broker",
            broker
        );
        await Snowradar.SucceedAsync(
            "send",
            "bench",
            "fetch",
            "--scan",
            (string)results[0]["scan"],
            "--output",
            _folder["raw.zip"],
            "--broker",
            broker
        );
        Assert.Equal(1, (await Snowradar.RunAsync("send", "bench", "scan", "--incidence-deg", "5", "--broker", broker)).ExitCode);
        await Child.RunAsync("/bin/sh", "-c", $"kill -TERM {node.Process.Id} {station.Process.Id}");

        Assert.Equal((0, 0), (await node.EndAsync(), await station.EndAsync()));
        System.IO.Compression.ZipFile.ExtractToDirectory(_folder["raw.zip"], _folder["raw"]);
        Assert.Equal(
            results[0].ToJsonString(),
            (await Snowradar.RowsAsync("process", _folder["raw/campaign.toml"]))[0].ToJsonString()
        );
    }

    /// <summary>Many bands make many results from few sweeps.</summary>
    private static string BusyNode(EndPoint broker) =>
        $$"""
            bench = {}
            node = { name = "busy", data = "node", trust_clock = true }
            site = { height_m = 5 }
            schedule = { interval = "1 s" }
            scan = { incidence_deg = [40, 40, 40, 40], spots = 2, spot_pause = "1 ms" }
            mount = { driver = "fixed", incidence_deg = 40, settle = "0 s" }
            mqtt = { broker = "{{broker}}", longest_retry = "1 s", timeout = "5 s" }
            [[radar]]
            name = "Ku"
            start_ghz = 13
            stop_ghz = 14
            points = 101
            analyser = { driver = "pna", tcp = "ku", if_bandwidth_hz = 100000 }
            antenna = { beamwidth_deg = 10 }
            calibration = { target = "sphere", diameter_m = 0.3, range_m = 6 }
            band = [{{string.Join(
                ", ",
                Enumerable.Range(0, 150).Select(band => $"{{ name = \"{band}\", start_ghz = 13, stop_ghz = 14 }}")
            )}}]
            """;

    private long Stored() => Count(_folder["station/station.db"], "SELECT coalesce(sum(records), 0) FROM series");

    /// <summary>The outbox's own count would not do, since a scan that was cut short may be committed again.</summary>
    private void LogEveryCommittedId()
    {
        Directory.CreateDirectory(_folder["node"]);
        new Telemetry.Storage.Outbox(_folder["node"], new()).Dispose();
        using var connection = new SqliteConnection($"Data Source={_folder["node/outbox.db"]};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(
            """
            CREATE TABLE ever_committed (id TEXT PRIMARY KEY);
            CREATE TRIGGER log_ids AFTER INSERT ON outbox BEGIN INSERT OR IGNORE INTO ever_committed VALUES (new.id); END;
            """,
            connection
        );
        command.ExecuteNonQuery();
    }

    private long Outbox(string sql) => Count(_folder["node/outbox.db"], sql);

    /// <returns>-1 while the database is being made or recovered.</returns>
    private static long Count(string path, string sql)
    {
        try
        {
            using var connection = new SqliteConnection($"Data Source={path};Mode=ReadOnly;Pooling=false");
            connection.Open();
            using var command = new SqliteCommand(sql, connection);
            return (long)command.ExecuteScalar();
        }
        catch (SqliteException)
        {
            return -1;
        }
    }

    private async Task RelayAsync(TcpListener proxy, int port)
    {
        while (true)
            _ = JoinAsync(await proxy.AcceptSocketAsync());

        async Task JoinAsync(Socket near)
        {
            using var far = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            await using var inner = new NetworkStream(near, ownsSocket: true);
            _proxied.Add(near);
            await far.ConnectAsync(IPAddress.Loopback, port);
            await using var outer = new NetworkStream(far);
            await Task.WhenAny(inner.CopyToAsync(outer), outer.CopyToAsync(inner));
        }
    }
}

using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using SnowRadar.Cli.Arguments;
using SnowRadar.Cli.Nodes;
using SnowRadar.Cli.Printing;
using SnowRadar.Cli.Running;
using SnowRadar.Cli.Stations;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Simulation;
using SnowRadar.Simulation.Disks;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;
using Command = System.CommandLine.Command;

namespace SnowRadar.Cli.Trying;

/// <summary>A node on a bench and a station, in one process. Only the instruments and the clock are not real.</summary>
internal static class DemoCommand
{
    // After the season, a scan about every twenty seconds.
    private const double LiveSpeed = 720;

    public static Command Create()
    {
        var scans = Options.Count("--scans", "Take this many scans, print what the station stored, and exit.", 100_000);
        var data = new Option<string>("--data")
        {
            Description = "Keep the node's and the station's data here.",
            HelpName = "DIR",
        };
        var listen = Options.Endpoint(
            "--listen",
            "Where the dashboard listens. The default is 127.0.0.1:8080, or any free port."
        );
        var command = new Command("demo", "Watch a simulated tower scan a winter's snow and report to a station.")
        {
            scans,
            data,
            listen,
            Printer.Format,
        };
        if (StationProgram.IsApart)
            return StationProgram.HandsOver(command);
        command.SetAction(
            async (parse, cancellation) =>
            {
                string folder = parse.GetValue(data) ?? Directory.CreateTempSubdirectory("snowradar-demo-").FullName;
                try
                {
                    return await RunAsync(
                        parse,
                        folder,
                        keepsData: parse.GetValue(data) is not null,
                        parse.GetValue(listen),
                        parse.GetValue(scans),
                        cancellation
                    );
                }
                finally
                {
                    if (parse.GetValue(data) is null)
                        Directory.Delete(folder, recursive: true);
                }
            }
        );
        return command;
    }

    private static async Task<int> RunAsync(
        ParseResult parse,
        string folder,
        bool keepsData,
        IPEndPoint? listen,
        int? scans,
        CancellationToken cancellation
    )
    {
        string stationFolder = Path.Combine(folder, "station");
        HealthRecord? last = StoredRecords.ExistsIn(stationFolder)
            ? StoredRecords.Open(stationFolder).Read<HealthRecord>().LastOrDefault()
            : null;
        var time = new VirtualTime(last?.Time?.AddHours(2) ?? DemoTower.Start) { SharesWithOtherThreads = true };
        var token = new Secret(Guid.NewGuid().ToString("N"));
        var settings = new StationSettings(stationFolder)
        {
            Http = listen ?? new IPEndPoint(IPAddress.Loopback, scans is null && IsFree(8080) ? 8080 : 0),
            Broker = new BrokerSettings { Listen = new IPEndPoint(IPAddress.Loopback, 0) },
            CommandToken = token,
            CommandLife = TimeSpan.FromDays(2),
        };
        void Log(string message) => Printer.Progress(parse, message);
        await using BaseStation station = await BaseStation.StartAsync(settings, time, Log, cancellation);

        NodeSettings tower = DemoTower.Node(Path.Combine(folder, "node"));
        using IDisposable folderLock = NodeFolder.Claim(tower.DataFolder, isSimulated: true);
        var delivery = new DeliveryOptions
        {
            Link = new LinkOptions { Broker = station.Broker },
            StaleAfter = TimeSpan.FromHours(12),
        };
        using var outbox = new Outbox(tower.DataFolder, delivery);
        Bench bench = DemoTower.CreateBench(tower, time);
        var host = new NodeHost(
            bench.Hardware,
            time,
            keepsData ? RealDisk.Instance : new MemoryDisk(),
            Random.Shared,
            Guid.NewGuid().ToString("N")[..16],
            0
        );
        if (scans is null)
            Log(
                $"Dashboard: {station.Dashboard}#node={tower.Name}&token={token.Reveal()}\n"
                    + "Simulating a winter through the real chain. Ctrl+C stops it."
            );

        await Task.Factory.StartNew(
            () => time.Run(LiveAsync),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (scans is null)
            return ExitCode.Success;
        ResultPrinter.Print(parse, station.Records.Read<ResultRecord>());
        return outbox.Backlog == 0 ? ExitCode.Success : ExitCode.Failed;

        async Task LiveAsync()
        {
            await using var devices = new NodeDevices(tower, bench.Hardware, time);
            await bench.CalibrateAsync(devices, new CalibrationStore(tower.DataFolder, host.Disk), cancellation);
            var node = new Node(tower, host, devices, outbox);
            outbox.Events = node.Event;
            var link = new NodeLink(tower.Name, delivery, outbox, node, time);
            if (scans is { } count)
            {
                await node.RunScansAsync(count, cancellation);
                await WithLinkAsync(link, Log, () => link.DrainAsync(NodeCommand.DeliveryPatience, cancellation), cancellation);
                return;
            }
            await Service.RunTogetherAsync(
                [node.RunAsync, stopping => FollowSeasonAsync(time, link, Log, stopping)],
                cancellation
            );
        }
    }

    /// <summary>Takes the link down for the outage, and slows the clock when the season is over.</summary>
    private static async Task FollowSeasonAsync(
        VirtualTime time,
        NodeLink link,
        Action<string> log,
        CancellationToken cancellation
    )
    {
        async Task UntilAsync(DateTimeOffset when)
        {
            while (time.GetUtcNow() < when)
                await Task.Delay(TimeSpan.FromHours(1), time, cancellation);
        }

        await WithLinkAsync(link, log, () => UntilAsync(DemoTower.Outage.From), cancellation);
        await UntilAsync(DemoTower.Outage.To);
        await WithLinkAsync(
            link,
            log,
            async () =>
            {
                await UntilAsync(DemoTower.End);
                time.Speed = LiveSpeed;
                log("The season is in. The tower goes on scanning, and takes commands from the dashboard.");
                await Task.Delay(Timeout.InfiniteTimeSpan, time, cancellation);
            },
            cancellation
        );
    }

    private static async Task WithLinkAsync(NodeLink link, Action<string> log, Func<Task> work, CancellationToken cancellation)
    {
        using var down = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task delivering = link.RunAsync(log, down.Token);
        try
        {
            await work();
        }
        finally
        {
            await down.CancelAsync();
            await delivering.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
        }
    }

    private static bool IsFree(int port) =>
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().All(listener => listener.Port != port);
}

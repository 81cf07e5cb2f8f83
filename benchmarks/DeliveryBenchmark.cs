using System.Diagnostics;
using System.Net;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Benchmarks;

/// <summary>Nodes with full outboxes connect at once to a station on loopback, all in this process.</summary>
internal static class DeliveryBenchmark
{
    public static Task<BaseStation> StartStationAsync(string folder)
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        var settings = new StationSettings(folder)
        {
            Http = anyPort,
            Broker = new() { Listen = anyPort },
        };
        return BaseStation.StartAsync(settings, TimeProvider.System, _ => { }, default);
    }

    public static async Task DrainAsync(string folder, int nodes, int hours)
    {
        await using BaseStation station = await StartStationAsync(Path.Combine(folder, "station"));
        var options = new DeliveryOptions { Link = new LinkOptions { Broker = station.Broker } };
        DateTimeOffset now = DateTimeOffset.UtcNow;
        Outbox[] outboxes =
        [
            .. Enumerable.Range(0, nodes).Select(node => new Outbox(Path.Combine(folder, NameOf(node)), options)),
        ];
        for (int node = 0; node < nodes; node++)
            outboxes[node]
                .Commit([.. Enumerable.Range(-hours, hours).SelectMany(hour => Records.Hour(NameOf(node), now.AddHours(hour)))]);
        long committed = outboxes.Sum(outbox => (long)outbox.Backlog);

        using var stopping = new CancellationTokenSource();
        var watch = Stopwatch.StartNew();
        Task links = Task.WhenAll(
            outboxes.Select(
                (outbox, node) =>
                    new NodeLink(NameOf(node), options, outbox, null!, TimeProvider.System).RunAsync(_ => { }, stopping.Token)
            )
        );
        while (outboxes.Any(outbox => outbox.Backlog > 0))
            await Task.Delay(10);
        double seconds = watch.Elapsed.TotalSeconds;
        await stopping.CancelAsync();
        await links.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Array.ForEach(outboxes, outbox => outbox.Dispose());

        var stored = StoredRecords.Open(Path.Combine(folder, "station"));
        long lost = committed - stored.Read<ResultRecord>().Count() - stored.Read<HealthRecord>().Count();
        Console.WriteLine(
            $"{nodes} nodes, {hours} h: {committed} records in {seconds:0.0} s, {committed / seconds:0} a second, {lost} lost"
        );
    }

    private static string NameOf(int node) => $"node-{node}";
}

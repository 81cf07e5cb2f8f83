using System.Diagnostics;
using System.Text.Json.Nodes;
using SnowRadar.Station;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Benchmarks;

/// <summary>The dashboard's queries, over HTTP. The results are twenty nodes' hourly scans, and those of the node that is asked after were replaced once.</summary>
internal static class QueryBenchmark
{
    private const int Nodes = 20,
        HoursInCommit = 250,
        Repeats = 5;

    public static async Task RunAsync(string folder, int results)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        Fill(folder, results / Nodes / Records.ResultsPerScan, now);
        await using BaseStation station = await DeliveryBenchmark.StartStationAsync(folder);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(station.Dashboard, "api/v1/"),
        };
        JsonArray all = JsonNode.Parse(await http.GetStringAsync("nodes/node-0/series"))!["series"]!.AsArray();
        JsonNode FirstOf(string kind) => all.First(each => (string?)each!["kind"] == kind)!["id"]!;
        JsonNode series = FirstOf("result");
        string[] queries =
        [
            "nodes",
            "nodes/node-0/series",
            $"series/{series}/trend",
            $"series/{series}/trend?from={now.AddDays(-30):yyyy-MM-dd}",
            "results?node=node-0&order=newest&limit=1000",
            "results?node=node-0&flag=low_snr",
            "results?node=node-0&replaced=true",
            $"series/{FirstOf("profile")}/echogram",
        ];
        foreach (string query in queries)
        {
            double[] timesMs = new double[Repeats];
            for (int repeat = 0; repeat < Repeats; repeat++)
            {
                long began = Stopwatch.GetTimestamp();
                await http.GetByteArrayAsync(query);
                timesMs[repeat] = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            }
            Console.WriteLine(
                $"{results} results, {query}: median {timesMs.Order().ElementAt(Repeats / 2):0} ms, slowest {timesMs.Max():0} ms"
            );
        }
    }

    private static void Fill(string folder, int hours, DateTimeOffset now)
    {
        using var store = new StationStore(folder, TimeProvider.System);
        foreach (int[] chunk in Enumerable.Range(-hours, hours).Chunk(HoursInCommit))
        {
            store.Add([
                .. from node in Enumerable.Range(0, Nodes)
                from hour in chunk
                from result in Records.Results($"node-{node}", now.AddHours(hour))
                select result,
            ]);
            store.Add([
                .. from hour in chunk
                from result in Records.Results("node-0", now.AddHours(hour)).Cast<ResultRecord>()
                select result with
                {
                    Revised = now,
                },
            ]);
            store.Add([.. chunk.Select(hour => Records.Profile("node-0", now.AddHours(hour)))]);
        }
    }
}

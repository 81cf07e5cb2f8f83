using System.Globalization;
using BenchmarkDotNet.Running;
using SnowRadar.Benchmarks;

// benchmarks/run calls these, each beside its peer.
switch (args)
{
    case ["trace", .. var options]:
        BenchmarkRunner.Run<TraceBenchmark>(args: options);
        break;
    case ["look", .. var options]:
        BenchmarkRunner.Run<LookBenchmark>(args: options);
        break;
    case ["snowpack", .. var options]:
        BenchmarkRunner.Run<SnowpackBenchmark>(args: options);
        break;
    case ["season", var from, var to, var scans]:
        SeasonWriter.Write(from, to, Number(scans));
        break;
    case ["backlog", var folder, var days]:
        await DeliveryBenchmark.DrainAsync(folder, nodes: 1, hours: 24 * Number(days));
        break;
    case ["fleet", var folder, var nodes]:
        await DeliveryBenchmark.DrainAsync(folder, Number(nodes), hours: 1);
        break;
    case ["queries", var folder, var results]:
        await QueryBenchmark.RunAsync(folder, Number(results));
        break;
    default:
        throw new ArgumentException("Run benchmarks/run.");
}

static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

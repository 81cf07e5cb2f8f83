using System.Net;
using SnowRadar.Station;

namespace SnowRadar.Cli.Tests;

/// <summary>Starts a station whose pages and broker listen on free ports of 127.0.0.1.</summary>
internal static class LoopbackStation
{
    public static Task<BaseStation> StartAsync(StationSettings settings, TimeProvider time = null)
    {
        var anyPort = new IPEndPoint(IPAddress.Loopback, 0);
        return BaseStation.StartAsync(
            settings with
            {
                Http = anyPort,
                Broker = new() { Listen = anyPort },
            },
            time ?? TimeProvider.System,
            _ => { },
            TestContext.Current.CancellationToken
        );
    }
}

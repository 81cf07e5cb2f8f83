using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Delivering;

public class ReplayTests
{
    [Fact]
    public void A_seed_replays_every_message_to_the_tick()
    {
        List<(TimeSpan At, string Topic)> first = Traffic(seed: 1);

        Assert.Contains(first, message => message.Topic == Topics.Of("tower", Channel.Ack));
        Assert.Equal(first, Traffic(seed: 1));
        Assert.NotEqual(first, Traffic(seed: 2));
    }

    private static List<(TimeSpan, string)> Traffic(int seed)
    {
        var time = new VirtualTime { Limit = TimeSpan.FromDays(20) };
        using var uplink = new Uplink("tower", time, time.GetUtcNow, seed);
        List<(TimeSpan, string)> traffic = [];
        uplink.Broker.Published += topic => traffic.Add((time.Elapsed, topic));

        async Task ReportForTwoDaysAsync()
        {
            for (int hour = 0; hour < 48; hour++)
            {
                uplink.Commit([
                    new HealthRecord
                    {
                        Id = $"{time.Elapsed}",
                        Time = time.GetUtcNow(),
                        State = "waiting",
                    },
                ]);
                await Task.Delay(TimeSpan.FromHours(1), time);
            }
        }

        time.Run(async () =>
        {
            await uplink.SufferDuringAsync(async () =>
            {
                for (int boot = 0; boot < 5; boot++)
                    await uplink.LinkDuringAsync(null, ReportForTwoDaysAsync);
            });
            await uplink.DrainAsync();
        });
        Assert.Equal(5 * 48, uplink.Stored.Count());
        return traffic;
    }
}

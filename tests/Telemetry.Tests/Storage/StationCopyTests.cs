using Microsoft.Extensions.Time.Testing;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Telemetry.Tests.Storage;

public class StationCopyTests
{
    [Fact]
    public void New_results_that_are_shed_are_a_loss_and_old_ones_that_shed_each_other_are_not()
    {
        using var folder = new TempFolder();
        using var outbox = new Outbox(folder.Path, new DeliveryOptions { OutboxBytes = 10_000 });

        outbox.Commit([.. Enumerable.Range(0, 100).Select(hour => Made.Result(hour))]);
        Assert.InRange(outbox.Backlog, 1, 99);
        Assert.Equal(100 - outbox.Backlog, outbox.Station.TakeLoss());

        outbox.Restock([.. Enumerable.Range(0, 100).Select(hour => Made.Result(hour))]);
        Assert.Equal(0, outbox.Station.TakeLoss());
    }

    [Fact]
    public async Task At_low_bandwidth_a_helping_waits_out_the_interval_however_soon_the_last_was_stored()
    {
        var time = new FakeTimeProvider();
        var options = new DeliveryOptions
        {
            LowBandwidth = true,
            Link = new LinkOptions { Time = time },
        };
        using var outbox = new Outbox(options, path: null);
        Task first = outbox.Station.SendAsync([Made.Result(0)], default);
        outbox.Settle([Made.Result(0).Id], []);
        await first;

        Task second = outbox.Station.SendAsync([Made.Result(1)], default);
        Assert.Equal(0, outbox.Backlog);
        time.Advance(2 * options.BatchInterval);
        await Eventually.TrueAsync(() => outbox.Backlog == 1);
        outbox.Settle([Made.Result(1).Id], []);
        await second;
    }
}

using SnowRadar.Edge.Tests.Refilling;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Delivering;

public class PacketLimitTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_backlog_passes_a_broker_that_takes_only_small_packets(bool isLowBandwidth)
    {
        using var post = new Outpost();
        post.Delivery = new() { LowBandwidth = isLowBandwidth, HomeAssistant = true };
        post.Broker.MostPacketBytes = 1200;
        post.Run(async () =>
        {
            await post.NodeAsync(() => post.Wait(25));
            await post.BothAsync(() => post.Wait(1));
        });

        Assert.NotEmpty(post.Measured);
        post.AssertOneResultForEachArchivedLook();
    }

    [Fact]
    public void Records_that_cannot_be_made_to_fit_are_reported_once_and_come_when_the_limit_is_raised()
    {
        using var post = new Outpost();
        post.Broker.MostPacketBytes = 450;
        post.Run(() =>
            post.BothAsync(async () =>
            {
                await post.Wait(13);
                Assert.Empty(post.Results);
                Assert.Contains("packet limit", Assert.Single(post.Events("records_refused")).Message);
                post.Broker.MostPacketBytes = null;
                post.Broker.Link = LinkState.Cut;
                post.Broker.Link = LinkState.Working;
                await post.Wait(19);
            })
        );

        post.AssertOneResultForEachArchivedLook();
        Assert.Equal(post.Results.Count, post.Store.Records.Count<ProfileRecord>());
    }
}

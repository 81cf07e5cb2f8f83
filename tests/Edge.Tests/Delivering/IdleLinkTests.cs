namespace SnowRadar.Edge.Tests.Delivering;

public sealed class IdleLinkTests : BrokerRig
{
    [Theory, InlineData(false), InlineData(true)]
    public void A_link_that_found_its_outbox_empty_sends_the_next_record_at_once(bool isGuest)
    {
        Run(
            new(),
            async () =>
            {
                await Wait(0.01);
                Outbox.Commit(Note(0));
                await Wait(0.001);
            },
            isGuest: isGuest
        );

        Assert.Single(Events("note"));
    }
}

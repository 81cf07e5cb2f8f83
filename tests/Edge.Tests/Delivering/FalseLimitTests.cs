using MQTTnet;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Delivering;

/// <summary>Links with no packet limit, whose losses must not pass for one.</summary>
public sealed class FalseLimitTests : BrokerRig
{
    [Theory]
    [InlineData(0.3, 0, false)]
    [InlineData(0.3, 0, true)]
    [InlineData(0, 0.3, false)]
    [InlineData(0, 0.3, true)]
    [InlineData(1, 0, false)]
    public void A_flaky_link_is_not_taken_for_a_limit(double droppedShare, double cutShare, bool isLowBandwidth)
    {
        (Broker.DroppedShare, Broker.CutShare) = (droppedShare, cutShare);
        Run(
            new() { LowBandwidth = isLowBandwidth, HomeAssistant = true },
            async () =>
            {
                for (int hour = 0; hour < 30; hour++)
                {
                    Outbox.Commit(Note(Chance.Next(300)), Note(3000 + 30 * hour));
                    await Wait(1);
                    Assert.Equal(0, Outbox.Refused);
                }
                (Broker.DroppedShare, Broker.CutShare) = (0, 0);
                await Wait(1);
            }
        );

        Assert.Equal(60, Events("note").Count);
        Assert.Equal(60, Store.Records.Count<EventRecord>());
    }

    [Fact]
    public void A_station_that_answers_late_is_not_taken_for_a_limit()
    {
        Broker.StationLag = TimeSpan.FromSeconds(45);
        Run(
            new() { LowBandwidth = true },
            async () =>
            {
                await Wait(0.1);

                // Two chance losses raise a suspicion, which the late answers must then clear.
                int losses = 2;
                Broker.Offered += message => Broker.DroppedShare = message.Payload.Length > LimitBytes && losses-- > 0 ? 1 : 0;
                for (int hour = 0; hour < 6; hour++)
                {
                    for (int look = 0; look < 3; look++)
                        Outbox.Commit(Result(3 * hour + look), Note(4000 - 100 * hour));
                    for (int quarter = 0; quarter < 4; quarter++)
                    {
                        Outbox.Commit(Health());
                        await Wait(0.25);
                    }
                }

                // The last health may still wait for its batch.
                Assert.InRange(Outbox.Backlog + Outbox.Refused, 0, 1);
            }
        );
    }

    [Fact]
    public void Small_messages_that_are_lost_now_and_then_do_not_put_off_the_trial_of_large_ones()
    {
        Run(
            new(),
            async () =>
            {
                Broker.BitsPerSecond = 300;
                Outbox.Commit(Note(6000));
                await ReportAsync(3);
                Assert.Equal(1, Outbox.Refused);

                Broker.BitsPerSecond = 9600;
                for (int hour = 0; hour < 12; hour++)
                {
                    CutOver(Channel.Event, times: 1);
                    Outbox.Commit(Note(0));
                    await Wait(1);
                }
            }
        );

        Assert.Equal((13, 0), (Events("note").Count, Outbox.Refused));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void Latest_is_back_within_minutes_of_two_chance_misses_even_if_it_has_grown(int moreSeries)
    {
        Run(
            new(),
            async () =>
            {
                await Wait(0.1);
                CutOver(Channel.Latest, times: 2);
                Outbox.Commit([.. Enumerable.Range(0, 30).Select(Result)]);
                await Wait(0.005);
                Assert.Empty(Broker.Retained(Topics.Of("tower", Channel.Latest)));
                Outbox.Commit([.. Enumerable.Range(30, moreSeries).Select(Result)]);
                await Wait(0.1);
            }
        );

        Assert.Contains($"Ku_{29 + moreSeries}", Broker.Retained(Topics.Of("tower", Channel.Latest)));
    }

    [Fact]
    public void A_command_that_is_missed_twice_by_chance_goes_when_its_node_next_delivers()
    {
        string topic = Topics.Of("tower", Channel.Command);
        (int cuts, int passed) = (2, 0);
        Broker.TellsLimit = false;
        Broker.Offered += message => Broker.MostPacketBytes = message.Topic == topic && cuts-- > 0 ? 1 : null;
        Broker.Published += published => passed += published == topic ? 1 : 0;
        Run(
            new(),
            async () =>
            {
                await Wait(0.1);
                Command command = Command.Create(CommandAction.Settings, Time.GetUtcNow(), TimeSpan.FromDays(1));
                await Receiver.SendAsync("tower", command with { Settings = new string('#', 3000) }, default);
                await Wait(0.1);
                await ReportAsync(9);
            }
        );

        Assert.Equal(1, passed);
    }

    /// <summary>Ends the connection over the next messages on a channel, whatever their size.</summary>
    private void CutOver(Channel channel, int times)
    {
        Broker.Offered += Cut;

        void Cut(MqttApplicationMessage message)
        {
            if (times == 0)
                Broker.Offered -= Cut;
            Broker.CutShare = times > 0 && message.Topic == Topics.Of("tower", channel) ? 1 : 0;
            times -= (int)Broker.CutShare;
        }
    }
}

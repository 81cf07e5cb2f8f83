using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Delivering;

/// <summary>A broker with a real packet limit.</summary>
public sealed class OversizeTests : BrokerRig
{
    public static TheoryData<Limit> Limits => [Limit.Told, Limit.EndsLink, Limit.Refuses, Limit.Drops];

    public static MatrixTheoryData<Limit, bool> LimitsAtEachBandwidth =>
        new([Limit.Told, Limit.EndsLink, Limit.Drops], [false, true]);

    [Theory]
    [MemberData(nameof(LimitsAtEachBandwidth))]
    public void A_record_that_cannot_pass_holds_up_no_other_is_reported_once_and_comes_later(Limit limit, bool isLowBandwidth)
    {
        Set(limit);
        Run(
            new() { LowBandwidth = isLowBandwidth },
            async () =>
            {
                Outbox.Commit([Note(6000), .. Enumerable.Range(0, 16).Select(_ => Note(Chance.Next(600))), Note(5000)]);
                await Wait(0.5);
                Assert.Equal(16, Events("note").Count);

                await ReportAsync(24);
                Assert.Equal(8, Store.Records.Count<HealthRecord>());
                Assert.Equal(2, Outbox.Refused);
                Oversized = 0;
                await ReportAsync(24);
                Assert.InRange(Oversized, 0, 3);

                Set(Limit.None);
                await ReportAsync(27);
            }
        );

        Assert.Contains("packet limit", Assert.Single(Events("records_refused")).Message);
        Assert.Equal(18, Events("note").Count);
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void A_limit_that_comes_later_is_found_and_every_record_under_it_passes(Limit limit)
    {
        Run(
            new(),
            async () =>
            {
                Outbox.Commit(Note(9000));
                await Wait(0.1);
                Set(limit);

                // Hexadecimal digits pack to half, so five of these fit only when compressed, and the largest only just.
                Outbox.Commit([
                    .. Enumerable.Range(0, 8).Reverse().Select(step => Note(step < 5 ? 1500 + 190 * step : 640 * step)),
                ]);
                await ReportAsync(12);
            }
        );

        Assert.Equal((6, 3), (Events("note").Count, Outbox.Refused));
    }

    [Theory]
    [InlineData(Limit.Told)]
    [InlineData(Limit.EndsLink)]
    [InlineData(Limit.Refuses)]
    public void Retained_messages_that_cannot_pass_hold_up_no_record_and_are_reported_once(Limit limit)
    {
        string latest = Topics.Of("tower", Channel.Latest);
        Run(
            new() { HomeAssistant = true },
            async () =>
            {
                await ReportAsync(3);
                Assert.NotEmpty(Broker.Retained(latest));
                Set(limit);
                Outbox.Commit([.. Enumerable.Range(20, 30).Select(Result)]);
                await Wait(0.2);
                Assert.Equal(30, Store.Records.Count<ResultRecord>());
                await Wait(1);
                Assert.Empty(Broker.Retained(latest));

                await ReportAsync(24);
                Set(Limit.None);
                await ReportAsync(27);
            },
            staleAfterDays: 9
        );

        Assert.Contains("Ku_49", Broker.Retained(latest));
        Assert.Contains("Ku_49", Broker.Retained(Topics.HomeAssistantConfig("tower")));
        Assert.Equal(2, Events("message_too_large").Count);
        Assert.Single(Events("message_too_large"), news => news.Message.Contains(latest, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void The_stations_acknowledgements_keep_within_the_limit(Limit limit)
    {
        Set(limit);
        Run(
            new(),
            async () =>
            {
                Outbox.Commit([.. Enumerable.Range(0, 300).Select(_ => Note(0))]);
                await Wait(0.1);
            }
        );

        Assert.Equal((0, 0), (Outbox.Backlog, Oversized));
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void A_question_to_the_station_is_asked_in_parts_that_pass(Limit limit)
    {
        Set(limit);
        Run(
            new(),
            async () =>
            {
                Outbox.Commit(Result(40));
                await Wait(0.1);
                Task<IReadOnlyList<ScanTally>> asking = Outbox.Station.AskAsync(
                    [.. Enumerable.Range(0, 64).Select(number => new ScanSpan($"scan-{number}", $"scan-{number}"))],
                    default
                );
                await Wait(1);
                Assert.True(asking.IsCompleted);
                Assert.Equal(
                    Enumerable.Range(0, 64).Select(number => number == 40 ? 1L : 0),
                    (await asking).Select(tally => tally.Results)
                );
            }
        );
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void A_command_that_cannot_pass_does_not_keep_the_station_from_receiving(Limit limit)
    {
        Set(limit);
        Run(
            new(),
            async () =>
            {
                await Wait(0.1);
                Command command = Command.Create(CommandAction.Settings, Time.GetUtcNow(), TimeSpan.FromDays(1));
                await Receiver.SendAsync("tower", command with { Settings = new string('#', 3000) }, default);
                Broker.Link = LinkState.Cut;
                Broker.Link = LinkState.Working;
                await ReportAsync(9);
            }
        );

        Assert.Equal(3, Store.Records.Count<HealthRecord>());
        Assert.InRange(Oversized, 0, 12);
    }

    [Theory]
    [InlineData(Limit.EndsLink)]
    [InlineData(Limit.Drops)]
    public void Records_pass_an_oversized_one_on_a_flaky_link_too(Limit limit)
    {
        Set(limit);
        (Broker.DroppedShare, Broker.CutShare) = (0.1, 0.05);
        Run(
            new(),
            async () =>
            {
                Outbox.Commit([Note(6000), .. Enumerable.Range(0, 40).Select(_ => Note(Chance.Next(600)))]);
                await Wait(3);
            }
        );

        Assert.Equal((40, 1), (Events("note").Count, Outbox.Backlog + Outbox.Refused));
    }
}

using MQTTnet;
using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Edge.Tests.Delivering;

public sealed class OversizeTests : IDisposable
{
    private const int LimitBytes = 1500;

    private readonly string _folder = Path.Combine(
        Directory.Exists("/dev/shm") ? "/dev/shm" : Path.GetTempPath(),
        $"snowradar-{Guid.NewGuid():N}"
    );
    private readonly VirtualTime _time = new() { Limit = TimeSpan.FromDays(30) };
    private readonly Random _chance = new(
        int.TryParse(Environment.GetEnvironmentVariable("SNOWRADAR_SEED"), out int seed) ? seed : 9
    );
    private readonly MemoryBroker _broker;
    private readonly StationStore _store;
    private readonly Receiver _receiver;
    private Outbox _outbox;
    private int _made,
        _oversized;

    public OversizeTests()
    {
        _broker = new MemoryBroker(_time, _chance);
        _broker.Offered += message => _oversized += message.Payload.Length > LimitBytes ? 1 : 0;
        _store = new StationStore(_folder, _time);
        _receiver = new Receiver(_store, _time, _ => { });
    }

    public enum Limit
    {
        None,
        Told,
        EndsLink,
        Refuses,
        Drops,
    }

    public static TheoryData<Limit> Limits => [Limit.Told, Limit.EndsLink, Limit.Refuses, Limit.Drops];

    public static MatrixTheoryData<Limit, bool> LimitsAtEachBandwidth =>
        new([Limit.Told, Limit.EndsLink, Limit.Drops], [false, true]);

    public void Dispose()
    {
        _outbox?.Dispose();
        _store.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    [Theory]
    [MemberData(nameof(LimitsAtEachBandwidth))]
    public void A_record_that_cannot_pass_holds_up_no_other_is_reported_once_and_comes_later(Limit limit, bool isLowBandwidth)
    {
        Set(limit);
        Run(
            new() { LowBandwidth = isLowBandwidth },
            async () =>
            {
                _outbox.Commit([Note(6000), .. Enumerable.Range(0, 16).Select(_ => Note(_chance.Next(600))), Note(5000)]);
                await Wait(0.5);
                Assert.Equal(16, Events("note").Count);

                await ReportAsync(24);
                Assert.Equal(8, _store.Records.Count<HealthRecord>());
                Assert.Equal(2, _outbox.Refused);
                _oversized = 0;
                await ReportAsync(24);
                Assert.InRange(_oversized, 0, 3);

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
                _outbox.Commit(Note(9000));
                await Wait(0.1);
                Set(limit);

                // Hexadecimal digits pack to half, so five of these fit only when compressed, and the largest only just.
                _outbox.Commit([
                    .. Enumerable.Range(0, 8).Reverse().Select(step => Note(step < 5 ? 1500 + 190 * step : 640 * step)),
                ]);
                await ReportAsync(12);
            }
        );

        Assert.Equal((6, 3), (Events("note").Count, _outbox.Refused));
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
                Assert.NotEmpty(_broker.Retained(latest));
                Set(limit);
                _outbox.Commit([.. Enumerable.Range(20, 30).Select(Result)]);
                await Wait(0.2);
                Assert.Equal(30, _store.Records.Count<ResultRecord>());
                await Wait(1);
                Assert.Empty(_broker.Retained(latest));

                await ReportAsync(24);
                Set(Limit.None);
                await ReportAsync(27);
            },
            staleAfterDays: 9
        );

        Assert.Contains("Ku_49", _broker.Retained(latest));
        Assert.Contains("Ku_49", _broker.Retained(Topics.HomeAssistantConfig("tower")));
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
                _outbox.Commit([.. Enumerable.Range(0, 300).Select(_ => Note(0))]);
                await Wait(0.1);
            }
        );

        Assert.Equal((0, 0), (_outbox.Backlog, _oversized));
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
                _outbox.Commit(Result(40));
                await Wait(0.1);
                Task<IReadOnlyList<ScanTally>> asking = _outbox.Station.AskAsync(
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
                Command command = Command.Create(CommandAction.Settings, _time.GetUtcNow(), TimeSpan.FromDays(1));
                await _receiver.SendAsync("tower", command with { Settings = new string('#', 3000) }, default);
                _broker.Link = LinkState.Cut;
                _broker.Link = LinkState.Working;
                await ReportAsync(9);
            }
        );

        Assert.Equal(3, _store.Records.Count<HealthRecord>());
        Assert.InRange(_oversized, 0, 12);
    }

    [Theory]
    [InlineData(0.3, 0, false)]
    [InlineData(0.3, 0, true)]
    [InlineData(0, 0.3, false)]
    [InlineData(0, 0.3, true)]
    [InlineData(1, 0, false)]
    public void A_flaky_link_is_not_taken_for_a_limit(double droppedShare, double cutShare, bool isLowBandwidth)
    {
        (_broker.DroppedShare, _broker.CutShare) = (droppedShare, cutShare);
        Run(
            new() { LowBandwidth = isLowBandwidth, HomeAssistant = true },
            async () =>
            {
                for (int hour = 0; hour < 30; hour++)
                {
                    _outbox.Commit(Note(_chance.Next(300)), Note(3000 + 30 * hour));
                    await Wait(1);
                    Assert.Equal(0, _outbox.Refused);
                }
                (_broker.DroppedShare, _broker.CutShare) = (0, 0);
                await Wait(1);
            }
        );

        Assert.Equal(60, Events("note").Count);
        Assert.Equal(60, _store.Records.Count<EventRecord>());
    }

    [Theory]
    [InlineData(Limit.EndsLink)]
    [InlineData(Limit.Drops)]
    public void Records_pass_an_oversized_one_on_a_flaky_link_too(Limit limit)
    {
        Set(limit);
        (_broker.DroppedShare, _broker.CutShare) = (0.1, 0.05);
        Run(
            new(),
            async () =>
            {
                _outbox.Commit([Note(6000), .. Enumerable.Range(0, 40).Select(_ => Note(_chance.Next(600)))]);
                await Wait(3);
            }
        );

        Assert.Equal((40, 1), (Events("note").Count, _outbox.Backlog + _outbox.Refused));
    }

    [Fact]
    public void A_station_that_answers_late_is_not_taken_for_a_limit()
    {
        _broker.StationLag = TimeSpan.FromSeconds(45);
        Run(
            new() { LowBandwidth = true },
            async () =>
            {
                await Wait(0.1);

                // Two chance losses raise a suspicion, which the late answers must then clear.
                int losses = 2;
                _broker.Offered += message => _broker.DroppedShare = message.Payload.Length > LimitBytes && losses-- > 0 ? 1 : 0;
                for (int hour = 0; hour < 6; hour++)
                {
                    for (int look = 0; look < 3; look++)
                        _outbox.Commit(Result(3 * hour + look), Note(4000 - 100 * hour));
                    for (int quarter = 0; quarter < 4; quarter++)
                    {
                        _outbox.Commit(Health());
                        await Wait(0.25);
                    }
                }

                // The last health may still wait for its batch.
                Assert.InRange(_outbox.Backlog + _outbox.Refused, 0, 1);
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
                _broker.BitsPerSecond = 300;
                _outbox.Commit(Note(6000));
                await ReportAsync(3);
                Assert.Equal(1, _outbox.Refused);

                _broker.BitsPerSecond = 9600;
                for (int hour = 0; hour < 12; hour++)
                {
                    CutOver(Channel.Event, times: 1);
                    _outbox.Commit(Note(0));
                    await Wait(1);
                }
            }
        );

        Assert.Equal((13, 0), (Events("note").Count, _outbox.Refused));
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
                _outbox.Commit([.. Enumerable.Range(0, 30).Select(Result)]);
                await Wait(0.005);
                Assert.Empty(_broker.Retained(Topics.Of("tower", Channel.Latest)));
                _outbox.Commit([.. Enumerable.Range(30, moreSeries).Select(Result)]);
                await Wait(0.1);
            }
        );

        Assert.Contains($"Ku_{29 + moreSeries}", _broker.Retained(Topics.Of("tower", Channel.Latest)));
    }

    [Fact]
    public void A_command_that_is_missed_twice_by_chance_goes_when_its_node_next_delivers()
    {
        string topic = Topics.Of("tower", Channel.Command);
        (int cuts, int passed) = (2, 0);
        _broker.TellsLimit = false;
        _broker.Offered += message => _broker.MostPacketBytes = message.Topic == topic && cuts-- > 0 ? 1 : null;
        _broker.Published += published => passed += published == topic ? 1 : 0;
        Run(
            new(),
            async () =>
            {
                await Wait(0.1);
                Command command = Command.Create(CommandAction.Settings, _time.GetUtcNow(), TimeSpan.FromDays(1));
                await _receiver.SendAsync("tower", command with { Settings = new string('#', 3000) }, default);
                await Wait(0.1);
                await ReportAsync(9);
            }
        );

        Assert.Equal(1, passed);
    }

    /// <summary>Ends the connection over the next messages on a channel, whatever their size.</summary>
    private void CutOver(Channel channel, int times)
    {
        _broker.Offered += Cut;

        void Cut(MqttApplicationMessage message)
        {
            if (times == 0)
                _broker.Offered -= Cut;
            _broker.CutShare = times > 0 && message.Topic == Topics.Of("tower", channel) ? 1 : 0;
            times -= (int)_broker.CutShare;
        }
    }

    private void Set(Limit limit)
    {
        _broker.MostPacketBytes = limit is Limit.Told or Limit.EndsLink ? LimitBytes : null;
        _broker.TellsLimit = limit == Limit.Told;
        _broker.MostAcceptedBytes = limit == Limit.Refuses ? LimitBytes : int.MaxValue;
        _broker.MostPayloadBytes = limit == Limit.Drops ? LimitBytes : int.MaxValue;
        _broker.Link = LinkState.Cut;
        _broker.Link = LinkState.Working;
    }

    private Task Wait(double hours) => Task.Delay(TimeSpan.FromHours(hours), _time);

    private async Task ReportAsync(int hours)
    {
        for (int hour = 0; hour < hours; hour += 3)
        {
            _outbox.Commit(Health());
            await Wait(3);
        }
    }

    private string NextId() => $"{++_made:x32}";

    private List<EventRecord> Events(string kind) => [.. _store.Records.Read<EventRecord>().Where(news => news.Kind == kind)];

    private EventRecord Note(int digits) => Event(Severity.Info, "note", _chance.GetHexString(digits));

    private EventRecord Event(Severity severity, string kind, string message) =>
        new()
        {
            Id = NextId(),
            Time = _time.GetUtcNow(),
            Severity = severity,
            Kind = kind,
            Message = message,
        };

    private HealthRecord Health() =>
        new()
        {
            Id = NextId(),
            Time = _time.GetUtcNow(),
            State = "waiting",
        };

    private ResultRecord Result(int incidenceDeg) =>
        new()
        {
            Id = NextId(),
            Time = _time.GetUtcNow(),
            Scan = $"scan-{incidenceDeg}",
            Band = "Ku",
            FreqGhz = 15.5,
            StartGhz = 15.25,
            StopGhz = 15.75,
            IncidenceDeg = incidenceDeg,
            Sigma0VvDb = -10,
        };

    private void Run(DeliveryOptions options, Func<Task> story, double staleAfterDays = 1)
    {
        options = options with { Link = LinkOf(isRemote: true), StaleAfter = TimeSpan.FromDays(staleAfterDays) };
        _outbox = new Outbox(options, path: null) { Events = Event };
        var link = new NodeLink("tower", options, _outbox, null, _time);
        _time.Run(() =>
            Uplink.DuringAsync(
                stop => _receiver.RunAsync(LinkOf(isRemote: false), stop),
                () => Uplink.DuringAsync(stop => link.RunAsync(_ => { }, stop), story)
            )
        );
    }

    private LinkOptions LinkOf(bool isRemote) =>
        new()
        {
            Time = _time,
            Chance = _chance,
            CreateClient = () => new MemoryClient(_broker, isRemote),
        };
}

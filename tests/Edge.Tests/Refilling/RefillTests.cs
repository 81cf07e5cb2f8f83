using System.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Refilling;

public class RefillTests
{
    private static readonly string Hourly = Outpost.Settings.Replace("\"6 h\"", "\"1 h\"");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_empty_station_gets_the_very_results_that_the_node_measured(bool hasNoLedger)
    {
        using var post = new Outpost(Hourly);
        post.Run(async () =>
        {
            await post.BothAsync(() => post.Wait(12.5));
            post.Restore(null);
            if (hasNoLedger)
                post.Tower.Disk.Delete($"{Outpost.Data}/scans.log");
            await post.BothAsync(() => post.Wait(0.4));
        });

        Assert.Contains(post.Results, result => result.SweChangeMm is not null);
        Assert.Equal(post.Measured.Values.Select(Outpost.JsonOf), post.Results.Select(Outpost.JsonOf));
        Assert.Equal(post.Results.Count, post.Store.Records.Count<ProfileRecord>());
        Assert.Empty(post.Events("swe_chain_begun").Concat(post.Events("results_gap")));
    }

    [Fact]
    public void A_restored_station_is_sent_only_what_it_lacks_and_a_whole_one_costs_one_question()
    {
        using var post = new Outpost(Hourly);
        List<string> topics = [];
        int Sent(Channel channel) => topics.Count(topic => topic == Topics.Of("tower", channel));
        post.Run(async () =>
        {
            await post.BothAsync(() => post.Wait(20.5));
            string backup = post.Backup();
            await post.BothAsync(() => post.Wait(3));
            post.Broker.Published += topics.Add;
            await post.BothAsync(() => post.Wait(0.2));
            Assert.Equal((0, 1), (Sent(Channel.Result), Sent(Channel.Reply)));
            post.Restore(backup);
            await post.BothAsync(() => post.Wait(0.2));
        });

        Assert.Equal(6, Sent(Channel.Result));
        post.AssertOneResultForEachArchivedLook();
    }

    [Fact]
    public void At_low_bandwidth_old_results_come_a_helping_each_interval_and_new_ones_do_not_wait_for_them()
    {
        const string Bands = """
            band = [
                { name = "a", start_ghz = 13.0, stop_ghz = 13.3 }, { name = "b", start_ghz = 13.0, stop_ghz = 13.3 },
                { name = "c", start_ghz = 13.0, stop_ghz = 13.3 }, { name = "d", start_ghz = 13.0, stop_ghz = 13.3 },
            ]
            """;
        using var post = new Outpost($"{Hourly.Replace("interferometry = true", "")}\n{Bands}");
        post.Delivery = new()
        {
            LowBandwidth = true,
            SendProfiles = false,
            BatchInterval = TimeSpan.FromHours(2),
        };
        post.Run(async () =>
        {
            await post.BothAsync(() => post.Wait(70.5));
            post.Restore(null);
            await post.BothAsync(async () =>
            {
                await post.Wait(3.2);
                Assert.InRange(post.Results.Count, 100, 2 * 200 + 6 * 8);
                Assert.True(post.Results[^1].Time > post.Tower.Time.GetUtcNow().AddHours(-3));
                await post.Wait(14);
            });
        });

        Assert.Subset(post.Results.Select(result => result.Id).ToHashSet(), post.Measured.Keys.Take(72 * 8).ToHashSet());
        Assert.Equal(0, post.Store.Records.Count<ProfileRecord>());
    }

    [Fact]
    public void Results_that_are_set_aside_in_the_outbox_are_not_rebuilt()
    {
        using var post = new Outpost();
        post.Broker.MostPacketBytes = 450;
        int questions = 0;
        post.Run(() =>
            post.NodeAsync(async () =>
            {
                await post.StationAsync(() => post.Wait(7));
                post.Broker.Published += topic => questions += topic == Topics.Of("tower", Channel.Reply) ? 1 : 0;
                await post.StationAsync(() => post.Wait(1));
            })
        );

        Assert.NotEmpty(post.Measured);
        Assert.Empty(post.Results);
        Assert.NotEqual(0, questions);
        Assert.DoesNotContain(post.Told, news => news.Kind is "station_refilled" or "results_gap");
    }

    [Fact]
    public void What_the_archive_has_dropped_is_one_gap_however_often_the_node_starts()
    {
        using var post = new Outpost(Hourly);
        post.Run(async () =>
        {
            await post.BothAsync(() => post.Wait(3.5));
            await post.BothAsync(() => post.Wait(3));
            post.Tower.Disk.Delete($"{Outpost.Data}/archive/00000001.sraw");
            await post.BothAsync(() => post.Wait(0.1));
            Assert.Empty(post.Events("results_gap"));
            post.Restore(null);
            await post.BothAsync(() => post.Wait(0.1));
            await post.BothAsync(() => post.Wait(0.1));
        });

        EventRecord gap = Assert.Single(post.Events("results_gap"));
        Assert.Equal((post.Measured.Values.First().Time.Value.Hour, 3), (gap.From.Value.Hour, gap.To.Value.Hour));
        Assert.Equal(6, post.Results.Count);
    }

    [Fact]
    public void Looks_from_before_the_clock_was_set_are_rebuilt_with_their_true_time()
    {
        using var post = new Outpost(Hourly);
        bool isClockSet = false;
        post.Tower.Host = post.Tower.Host with { IsClockSet = () => isClockSet };
        List<ResultRecord> dated = null;
        post.Run(async () =>
        {
            TimeSpan error = post.Tower.Time.GetUtcNow() - DateTimeOffset.UnixEpoch;
            post.Tower.Time.StepWallClock(-error);
            await post.BothAsync(() => post.Wait(2.5));
            post.Tower.Time.StepWallClock(error);
            isClockSet = true;
            await post.BothAsync(() => post.Wait(0.1));
            dated = post.Results;

            // No look, and nothing at the new station, now knows when that boot began.
            post.Restore(null);
            post.Tower.Host = post.Tower.Host with { BootId = "second-boot" };
            await post.BothAsync(() => post.Wait(0.1));
        });

        Assert.NotEmpty(dated);
        Assert.All(dated, result => Assert.Contains(Flag.Redated, result.Flags));
        Assert.Equal(dated.Select(Outpost.JsonOf), post.Results.Select(Outpost.JsonOf));
    }

    [Fact]
    public void A_part_of_the_season_takes_other_bands_and_a_correction_that_gives_nothing_is_refused()
    {
        using var post = new Outpost(Hourly);
        DateTimeOffset start = post.Tower.Time.GetUtcNow();
        post.Run(async () =>
        {
            await post.BothAsync(async () =>
            {
                await post.Wait(6.1);
                await post.SendAsync(
                    CommandAction.Settings,
                    settings: "[[radar.band]]\nname = 'low'\nstart_ghz = 13.0\nstop_ghz = 13.2"
                );
                Assert.True(
                    (
                        await post.SendAsync(
                            CommandAction.Reprocess,
                            new() { SettingsInForce = true, From = start.AddHours(3.5) }
                        )
                    ).Ok
                );
                Assert.Contains(
                    "0001-",
                    (await post.SendAsync(CommandAction.Reprocess, new() { Calibration = "../../state.json" })).Message
                );
                Assert.Contains("no look", (await post.SendAsync(CommandAction.Reprocess, new() { Radar = "other" })).Message);
                await post.Wait(0.5);
                await post.SendAsync(CommandAction.Pause);
                await post.SendAsync(CommandAction.Settings, settings: "[radar.gate]\nstart_m = 25\nstop_m = 26");
                Assert.Contains(
                    "no result",
                    (await post.SendAsync(CommandAction.Reprocess, new() { SettingsInForce = true })).Message
                );
            });
        });

        post.AssertOneResultForEachArchivedLook();
        Assert.All(post.Results, result => Assert.Equal(result.Time > start.AddHours(3.5), result.Band == "low"));
        Assert.Equal(6, post.Replaced.Count);
    }

    [Fact]
    public void A_station_of_the_first_release_gets_back_what_damage_took_and_no_correction_until_it_is_updated()
    {
        using var post = new Outpost(Hourly);
        Dictionary<string, NodeRecord> old = [];
        post.Run(async () =>
        {
            await post.NodeAsync(() => post.Wait(3.5));
            post.FlipBit(post.OutboxFile, after: "\"sigma0_vv_db\":-");
            await post.FirstReleaseStationAsync(old, () => post.NodeAsync(() => post.Wait(0.2)));
            Assert.Single(old.Values.OfType<EventRecord>(), news => news.Kind == "outbox_damaged");
            Assert.Equal(post.Measured.Keys.Order(), old.Values.OfType<ResultRecord>().Select(result => result.Id).Order());

            new Edge.Refilling.CorrectionStore(Outpost.Data, post.Tower.Disk).Add(
                new()
                {
                    Targets = new Dictionary<string, Processing.TargetSettings>
                    {
                        ["Ku"] = post.Tower.Settings.Radars[0].Target with { SizeM = 0.2 },
                    },
                },
                post.Tower.Time.GetUtcNow()
            );
            await post.FirstReleaseStationAsync(old, () => post.NodeAsync(() => post.Wait(0.1)));
            await post.BothAsync(() => post.Wait(0.1));
        });

        Assert.Single(old.Values.OfType<EventRecord>(), news => news.Kind == "reprocess_waits");
        Assert.All(old.Values.OfType<ResultRecord>(), result => Assert.Null(result.Revised));
        post.AssertOneResultForEachArchivedLook();
        Assert.All(post.Results, result => Assert.NotNull(result.Revised));
    }

    [Fact]
    public void A_record_that_gets_only_empty_answers_is_resent_with_back_off()
    {
        using var post = new Outpost(Outpost.Settings.Replace("\"6 h\"", "\"24 h\""));
        int sent = 0;
        post.Broker.Published += topic =>
        {
            // As version 0.1.0 answers a message in which it finds no id.
            if (topic != Topics.Of("tower", Channel.Health) || ++sent > 1000)
                return;
            post.Broker.Publish(
                new()
                {
                    Topic = Topics.Of("tower", Channel.Ack),
                    PayloadSegment = Encoding.UTF8.GetBytes("""{"stored":[],"window":800}"""),
                }
            );
        };
        post.Run(() => post.NodeAsync(() => post.Wait(2)));

        Assert.InRange(sent, 5, 24);
    }

    [Fact]
    public void A_parked_node_stays_parked_whichever_digit_of_its_state_is_damaged()
    {
        using var post = new Outpost(Hourly);
        post.Run(async () =>
        {
            await post.BothAsync(async () => Assert.True((await post.SendAsync(CommandAction.Park)).Ok));
            post.Measured.Clear();
            foreach (string key in (string[])["\"version\":", "\"is_pau", "\"checksum\":\""])
            {
                post.FlipBit($"{Outpost.Data}/state.json", after: key);
                await post.BothAsync(() => post.Wait(2));
            }
        });

        Assert.Empty(post.Measured);
        Assert.Equal(3, post.Events("file_mended").Count);
    }
}

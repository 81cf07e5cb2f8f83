using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes.Packs;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Seasons;

public class PhaseChainTests
{
    [Theory, InlineData(5, 0.8), InlineData(9.2, 1.5), InlineData(16, 2), InlineData(1.2, 0.5)]
    public void A_storm_of_several_cycles_during_an_outage_is_not_lost(double startGhz, double widthGhz)
    {
        List<ResultRecord> results = new Meadow(startGhz, widthGhz)
            .Scan(60)
            .Scan(64)
            .Scan(114, afterHours: 72)
            .Scan(114)
            .Process();

        AssertGained([0, 4, 54, 54], results);
        Assert.All(results, result => Assert.Equal(Meadow.Start, result.SweSince));
        Assert.DoesNotContain(Flag.SweCycleUncertain, results[^1].Flags);
    }

    [Fact]
    public void The_change_in_a_day_needs_a_good_look_near_that_hour_of_yesterday()
    {
        // At hours 0, 8, 20, 28, 100, 112 and 124.
        Meadow meadow = new Meadow().Scan(60).Scan(64, 8).Scan(67, 12).Scan(70, 8).Scan(80, 72).Scan(82, 12).Scan(85, 12);

        List<ResultRecord> results = meadow.Process();

        Assert.Equal([3, 6], results.Index().Where(each => each.Item.SweDayChangeMm is not null).Select(each => each.Index));
        Assert.Equal(8, results[3].SweDayChangeMm.Value, 0.5);
        Assert.Equal(5, results[6].SweDayChangeMm.Value, 0.5);

        // The first 4 mm may all have fallen before hour 4, or all after it.
        Assert.All(
            (double[])[6, 10],
            mm => Assert.InRange(mm, results[3].SweDayChangeLowMm.Value, results[3].SweDayChangeHighMm.Value)
        );
        Assert.InRange(results[6].SweDayChangeHighMm.Value - results[6].SweDayChangeLowMm.Value, 0.1, 3);
    }

    [Fact]
    public void A_narrow_band_says_that_it_cannot_count_the_cycles_of_a_gap()
    {
        List<ResultRecord> results = new Meadow(5.3, 0.06)
            .Scan(60)
            .Scan(61, afterHours: 1)
            .Scan(120, afterHours: 96)
            .Scan(120)
            .Process();

        Assert.DoesNotContain(Flag.SweCycleUncertain, results[1].Flags);
        Assert.All(results[2..], result => Assert.Contains(Flag.SweCycleUncertain, result.Flags));
        Assert.InRange(results[^1].SweChangeHighMm.Value - results[^1].SweChangeLowMm.Value, 28, 500);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void Drift_is_taken_out_by_a_reference_and_flagged_with_none(bool hasLoop)
    {
        var meadow = new Meadow(hasLoop: hasLoop).Scan(60);
        meadow.DriftM = 0.004;

        ResultRecord later = meadow.Scan(60).Process()[1];

        Assert.Equal(hasLoop ? 0 : 4.3, later.SweChangeMm.Value, 0.3);
        Assert.Equal(!hasLoop, later.Flags.Contains(Flag.DriftUncorrected));
        Assert.InRange(0, later.SweChangeLowMm.Value, later.SweChangeHighMm.Value);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_feed_through_takes_drift_out_only_when_asked_to(bool corrects)
    {
        var meadow = new Meadow(hasLoop: false, feedThrough: 0.05);
        meadow.Settings = meadow.Settings with { CorrectsByFeedThrough = corrects };
        meadow.Scan(60).DriftM = 0.004;

        var results = meadow.Scan(60).Process();

        Assert.Equal(corrects ? 0 : 4.3, results[1].SweChangeMm.Value, 0.3);
        Assert.All(results, result => Assert.Equal(!corrects, result.Flags.Contains(Flag.DriftUncorrected)));
    }

    [Fact]
    public void A_scan_whose_reference_failed_leaves_no_drift_in_the_chain()
    {
        Meadow meadow = new Meadow().Scan(60).Scan(60);
        (meadow.HasLoop, meadow.DriftM) = (false, 0.004);
        meadow.Scan(60).HasLoop = true;

        List<ResultRecord> results = meadow.Scan(60).Process();

        Assert.Contains(Flag.DriftUncorrected, results[2].Flags);
        Assert.Equal(0, results[3].SweChangeMm.Value, 0.3);
    }

    [Fact]
    public void A_storm_of_exactly_one_cycle_is_not_taken_for_calm_in_silence()
    {
        ResultRecord later = new Meadow(9.5, 0.15).Scan(60).Scan(77).Process()[1];

        Assert.Contains(Flag.SweCycleUncertain, later.Flags);
        Assert.InRange(17, later.SweChangeLowMm.Value, later.SweChangeHighMm.Value);
    }

    [Fact]
    public void One_reference_sweep_that_serves_two_looks_corrects_nothing_between_them()
    {
        Sweep first = null;
        var meadow = new Meadow { Tamper = look => look with { Reference = first ??= look.Reference } };
        meadow.Scan(60).DriftM = 0.004;

        Assert.Contains(Flag.DriftUncorrected, meadow.Scan(60).Process()[1].Flags);
    }

    [Fact]
    public void Angles_that_were_written_down_as_read_are_one_series()
    {
        var random = new Random(1);
        var meadow = new Meadow { Tamper = look => look with { IncidenceDeg = 34.9 + 0.2 * random.NextDouble() } };

        AssertGained([0, 5, 10], meadow.Scan(60).Scan(65).Scan(70).Process());
    }

    [Theory, InlineData(1, 0), InlineData(8, 7)]
    public void Ground_that_freezes_darker_does_not_cost_the_season(int scansBefore, int mostLost)
    {
        var meadow = new Meadow();
        for (int scan = 0; scan < 20; scan++)
        {
            Pack pack = Meadow.Snow(60 + scan);
            Law frozen = pack.Ground.Law with { Sigma0Db = pack.Ground.Law.Sigma0Db - (scan < scansBefore ? 0 : 3.5) };
            meadow.Scan(_ => pack with { Ground = pack.Ground with { Law = frozen } });
        }

        List<ResultRecord> results = meadow.Process();

        Assert.InRange(results.Count(result => result.SweChangeMm is null), 0, mostLost);
        Assert.Equal(19, results[^1].SweChangeMm.Value, 1.5);
    }

    [Fact]
    public void A_pit_that_is_entered_as_the_snow_wets_does_not_hide_it()
    {
        Meadow meadow = new Meadow().Scan(100).Scan(100);
        meadow.Settings = meadow.Settings with { Pits = [new SnowPit(Meadow.Start, 100, 4)] };

        Assert.Contains(Flag.WetSnow, meadow.Scan(100, wetness: 0.04).Process()[2].Flags);
    }

    [Fact]
    public void Wet_snow_gives_no_value_and_the_chain_resumes_after_the_refreeze()
    {
        var meadow = new Meadow();

        List<ResultRecord> results = meadow
            .Scan(100)
            .Scan(110)
            .Scan(110, wetness: 0.04)
            .Scan(110, wetness: 0.02)
            .Scan(115)
            .Process();

        AssertGained([0, 10, null, null, 15], results);
        Assert.Equal([false, false, true, true, false], results.Select(result => result.Flags.Contains(Flag.WetSnow)));
        Assert.Equal(["swe_chain_begun", "snow_wetted", "snow_refroze"], meadow.Events.Select(news => news.Kind));
    }

    [Fact]
    public void Wet_snow_is_flagged_without_interferometry_and_at_nadir_too()
    {
        var meadow = new Meadow { AnglesDeg = [0, 40] };
        meadow.Settings = meadow.Settings with { Interferometry = false };

        List<ResultRecord> results = meadow.Scan(150).Scan(150, wetness: 0.04).Process();

        Assert.Equal([false, false, true, true], results.Select(result => result.Flags.Contains(Flag.WetSnow)));
        Assert.All(results, result => Assert.Null(result.Coherence ?? result.SweChangeMm));
    }

    [Theory, InlineData("slip"), InlineData("dropout"), InlineData("lost spot"), InlineData("inclinometer")]
    public void A_bad_scan_gives_no_value_and_breaks_nothing(string fault)
    {
        Meadow meadow = new Meadow().Scan(60);
        meadow.FirstSpot = fault == "slip" ? 20 : 0;
        meadow.Tamper = look =>
            fault switch
            {
                "dropout" => look with { Spots = [new Sweep(look.Sky.Grid, Channels.Vv), .. look.Spots.Skip(1)] },
                "lost spot" => look with { Spots = [.. look.Spots.Skip(1)] },
                "inclinometer" => look with
                {
                    Stamp = look.Stamp with { MeasuredIncidenceDeg = 37, Flags = [Flag.AngleMismatch] },
                },
                _ => look,
            };
        meadow.Scan(65);
        (meadow.FirstSpot, meadow.Tamper) = (0, look => look);

        List<ResultRecord> results = meadow.Scan(70).Process();

        AssertGained([0, null, 10], results);
        Assert.NotEmpty(results[1].Flags.Except([Flag.FewLooks, Flag.SurfaceNotFound]));
        Assert.DoesNotContain(Flag.WetSnow, results[1].Flags);
    }

    [Fact]
    public void A_new_chain_begins_if_coherence_does_not_return_and_the_old_one_resumes_if_it_does_after_all()
    {
        Meadow meadow = new Meadow().Scan(60).Scan(62);
        meadow.FirstSpot = 20;
        meadow.Scan(64).Scan(66).Scan(68).Scan(70).Scan(72).Scan(74).FirstSpot = 0;

        List<ResultRecord> results = meadow.Scan(76).Process();

        AssertGained([0, 2, null, null, null, null, 8, 10, 16], results);
        Assert.Equal([0, 12, 0], new[] { 1, 7, 8 }.Select(scan => (results[scan].SweSince.Value - Meadow.Start).TotalHours));
        Assert.Equal(["swe_chain_begun", "swe_chain_begun", "swe_chain_resumed"], meadow.Events.Select(news => news.Kind));
    }

    [Fact]
    public void A_new_calibration_neither_breaks_the_chain_nor_looks_like_wet_snow()
    {
        Meadow meadow = new Meadow().Scan(60).Scan(65);
        meadow.DriftM = 0.01;
        meadow.Calibrate(errorM: 0.037, enteredM: 0.2);

        List<ResultRecord> results = meadow.Scan(70).Scan(75).Process();

        Assert.InRange(results[1].Sigma0FarVvDb.Value - results[2].Sigma0FarVvDb.Value, 3, 5);
        AssertGained([0, 5, 10, 15], results);
    }

    [Fact]
    public void A_pit_that_is_entered_days_later_anchors_the_chain_at_its_own_time()
    {
        Meadow meadow = new Meadow().Scan(150).Scan(160).Scan(160).Scan(175).Scan(190, afterHours: 48);
        meadow.Settings = meadow.Settings with { Pits = [new SnowPit(Meadow.Start.AddHours(9), 160, 4)] };

        List<ResultRecord> results = meadow.Scan(195).Process();

        Assert.All(results[..^1], result => Assert.Null(result.SnowWaterEquivalentMm));
        Assert.Equal(195, results[^1].SnowWaterEquivalentMm.Value, 2.0);
        Assert.InRange(results[^1].SnowWaterEquivalentHighMm.Value - 195, 5, 10);
    }

    [Fact]
    public void A_pit_from_long_before_the_chain_anchors_nothing_and_says_so_once()
    {
        var meadow = new Meadow();
        meadow.Settings = meadow.Settings with { Pits = [new SnowPit(Meadow.Start.AddDays(-10), 100, 4)] };

        List<ResultRecord> results = meadow.Scan(150).Scan(160).Process();

        Assert.Null(results[1].SnowWaterEquivalentMm);
        Assert.Single(meadow.Events, news => news.Kind == "pit_unused");
    }

    [Fact]
    public void A_start_on_bare_ground_anchors_the_chain()
    {
        ResultRecord last = new Meadow(9.2, 1.5).Scan(0).Scan(5).Scan(12).Scan(20).Process()[^1];

        Assert.Equal(20, last.SnowWaterEquivalentMm.Value, 1.5);
        Assert.InRange(20, last.SnowWaterEquivalentLowMm.Value, last.SnowWaterEquivalentHighMm.Value);
    }

    [Fact]
    public void A_look_that_gains_what_the_others_do_not_is_flagged()
    {
        var meadow = new Meadow { AnglesDeg = [30, 38, 46, 54] };

        List<ResultRecord> results = meadow.Scan(60).Scan(66).Scan(angleDeg => Meadow.Snow(angleDeg == 38 ? 80 : 70)).Process();

        Assert.Equal([9], Enumerable.Range(0, 12).Where(look => results[look].Flags.Contains(Flag.SweDisagrees)));
    }

    [Theory, InlineData(200, false), InlineData(100, true)]
    public void A_pit_that_the_nadir_retrieval_contradicts_is_flagged(double pitMm, bool isFlagged)
    {
        var meadow = new Meadow(9.2, 1.5) { AnglesDeg = [0, 35] };
        meadow.Settings = meadow.Settings with { RetrieveNadirSnow = true, Pits = [new SnowPit(Meadow.Start, pitMm, 5)] };

        List<ResultRecord> results = meadow.Scan(200).Process();

        Assert.Equal(200, results[0].SnowWaterEquivalentMm.Value, 25.0);
        Assert.Equal(isFlagged, results[1].Flags.Contains(Flag.SweDisagrees));
    }

    [Fact]
    public void Pits_come_back_from_the_settings_and_their_absence_changes_no_hash()
    {
        const string Plain = "site = { height_m = 5 }\nantenna = { beamwidth_deg = 10 }\n";
        var settings = ProcessingSettings.Parse(
            Plain + "[retrieval]\ninterferometry = true\n[[retrieval.pit]]\ntime = 2026-01-15T12:00:00Z\nswe_mm = 120",
            "node.toml"
        );

        Assert.Equal(
            [new SnowPit(Meadow.Start.AddDays(14.5), 120, 6)],
            ProcessingSettings.Parse(settings.ToToml(), "archive").Pits
        );
        Assert.DoesNotContain("interferometry", ProcessingSettings.Parse(Plain, "node.toml").ToToml());
    }

    private static void AssertGained(double?[] truthsMm, List<ResultRecord> results)
    {
        Assert.Equal(truthsMm.Select(mm => mm is null), results.Select(result => result.SweChangeMm is null));
        foreach ((double? truthMm, ResultRecord result) in truthsMm.Zip(results).Where(pair => pair.First is not null))
            Assert.Equal(truthMm.Value, result.SweChangeMm.Value, 0.5 + 0.04 * truthMm.Value);
    }
}

using SnowRadar.Edge.Fitting;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Fitting;

/// <summary>Made-up winters of four-hourly σ⁰, with 0.3 dB of noise.</summary>
public class MeltTests
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void A_slow_fall_of_12_dB_over_the_winter_is_not_wet_snow() =>
        Assert.DoesNotContain(Melt.Find(Winter(120, day => -8 - 0.1 * day)).Looks, look => look.IsWet);

    [Fact]
    public void A_thaw_gives_its_wetting_its_refreezes_and_the_start_of_run_off()
    {
        // Wet for half of each day from day 60, and throughout from day 65. σ⁰ is least on day 70.
        static bool IsWet(double day) => day >= 65 || (day >= 60 && day % 1 >= 0.49);

        var melt = Melt.Find(Winter(85, day => -10 - (IsWet(day) ? 11 - 0.4 * Math.Abs(day - 70) : 0)));

        Assert.All(melt.Looks, look => Assert.Equal(IsWet(DayOf(look.Result.Time)), look.IsWet));
        Assert.Equal(
            ["snow_wetted", .. Enumerable.Repeat("snow_refroze", 4), "runoff_began"],
            melt.Events.Select(news => news.Kind)
        );
        Assert.Equal(60.5, DayOf(melt.Events[0].Time));
        Assert.Equal(70, DayOf(melt.Events[^1].From), 1.5);
    }

    [Fact]
    public void A_warm_spell_in_midwinter_is_no_run_off() =>
        Assert.Equal(
            ["snow_wetted", "snow_refroze", "snow_refroze"],
            Melt.Find(
                    Winter(
                        60,
                        day =>
                            day is >= 20 and < 21.5 ? -19
                            : day is >= 24 and < 24.5 ? -15
                            : -10
                    )
                )
                .Events.Select(news => news.Kind)
        );

    [Fact]
    public void A_slight_step_that_lasts_for_a_week_becomes_the_dry_level()
    {
        MeltLook[] looks = [.. Melt.Find(Winter(70, day => day < 20 ? -8 : -12, noiseDb: 0.4)).Looks];

        Assert.Contains(looks, look => look.IsWet);
        Assert.DoesNotContain(looks, look => look.IsWet && DayOf(look.Result.Time) > 27);
    }

    [Fact]
    public void One_bright_first_look_does_not_make_a_wet_winter() =>
        Assert.DoesNotContain(
            Melt.Find(Winter(30, day => day == 0 ? -4 : -10)).Looks,
            look => look.IsWet && DayOf(look.Result.Time) > 1
        );

    [Fact]
    public void Snow_that_is_wet_when_a_long_gap_ends_is_found_so() =>
        Assert.All(
            Melt.Find(Winter(45, day => day < 30 ? -10 : -18).Where(result => DayOf(result.Time) is < 15 or > 35)).Looks,
            look => Assert.Equal(DayOf(look.Result.Time) > 35, look.IsWet)
        );

    [Fact]
    public void A_change_of_settings_that_hid_one_wet_spell_does_not_hide_the_next()
    {
        IEnumerable<ResultRecord> results = Winter(30, day => day is (>= 20 and < 21) or (>= 23 and < 24) ? -17 : -10)
            .Select(result => result with { SettingsHash = DayOf(result.Time) < 20 ? "before" : "after" });

        Assert.Equal(6, Melt.Find(results).Looks.Count(look => look.IsWet && DayOf(look.Result.Time) >= 23));
    }

    [Fact]
    public void A_drop_while_the_reference_is_lost_is_not_put_down_to_the_snow()
    {
        IEnumerable<ResultRecord> results = Winter(20, day => day is >= 15 and < 16 ? -24 : -10)
            .Select(result => result.Sigma0VvDb < -20 ? result with { Flags = [Flag.DriftUncorrected] } : result);

        Assert.DoesNotContain(Melt.Find(results).Looks, look => look.IsWet);
    }

    [Fact]
    public void A_level_from_before_a_long_gap_or_from_another_site_is_forgotten()
    {
        ResultRecord[] results = [.. Winter(60, day => day < 30 ? -8 : -13)];

        Assert.DoesNotContain(Melt.Find(results.Where(result => DayOf(result.Time) is < 10 or > 40)).Looks, look => look.IsWet);
        Assert.DoesNotContain(
            Melt.Find(
                results.Select(result => result with { LatitudeDeg = DayOf(result.Time) < 30 ? 60 : 60.1, LongitudeDeg = 10 })
            ).Looks,
            look => look.IsWet
        );
    }

    [Fact]
    public void Looks_with_no_time_are_refused_for_that_reason() =>
        Assert.Contains(
            "two different times",
            Assert
                .Throws<InputException>(() => Melt.Find(Winter(5, _ => -10).Select(result => result with { Time = null })))
                .Message
        );

    private static double DayOf(DateTimeOffset? time) => (time.Value - Start).TotalDays;

    private static ResultRecord[] Winter(int days, Func<double, double> levelDb, double noiseDb = 0.3)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, 6 * days)
                .Select(look => new ResultRecord
                {
                    Id = $"{look}",
                    Time = Start.AddHours(4 * look),
                    Band = "X",
                    FreqGhz = 10,
                    StartGhz = 10,
                    StopGhz = 10,
                    IncidenceDeg = 40,
                    Sigma0VvDb = levelDb(look / 6.0) + noiseDb * 3.46 * (random.NextDouble() - 0.5),
                }),
        ];
    }
}

using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Processing;

/// <summary>Random packs, antennas and slopes, with 6 spots whose speckle is left to chance.</summary>
public class RandomTowerTests(ITestOutputHelper output)
{
    private const int Towers = 400;

    private static readonly Lazy<TowerLook[]> All = new(() =>
        [.. Enumerable.Range(0, Towers).AsParallel().AsOrdered().SelectMany(seed => new RandomTower(seed).Scan())]
    );

    [Theory, InlineData("σ⁰"), InlineData("σ⁰ from afar"), InlineData("depth"), InlineData("nadir water equivalent")]
    public void Intervals_cover_the_truth_and_unflagged_values_are_seldom_far_off(string quantity)
    {
        // At nadir the mirror's echo is part of σ⁰, and the scene's truth leaves it out.
        Reading[] readings =
        [
            .. All
                .Value.Concat(quantity == "nadir water equivalent" ? MoreNadirLooks() : [])
                .Where(look => !look.IsFlagged && !(look.IsNadir && quantity.StartsWith('σ')))
                .Select(look =>
                    quantity switch
                    {
                        "σ⁰" => look.Sigma0,
                        "σ⁰ from afar" => look.Sigma0Far,
                        "depth" => look.Depth,
                        _ => look.Water,
                    }
                )
                .Where(reading => reading.Value is not null),
        ];
        double covered = Share(readings, reading => reading.Covers),
            gross = Share(readings, reading => reading.IsGrossMiss);

        double rms = Math.Sqrt(readings.Average(reading => reading.Error * reading.Error));
        output.WriteLine($"{quantity}: {readings.Length} values, {rms:G2} rms, {covered:P1} covered, {gross:P1} far off.");
        Assert.InRange(readings.Length, 150, int.MaxValue);
        Assert.InRange(covered, 0.85, 0.97);
        Assert.InRange(gross, 0, 0.0099);
    }

    [Theory, InlineData("X"), InlineData("Ku"), InlineData("Wet"), InlineData("Bare")]
    public void No_more_than_a_fifth_of_the_depths_that_can_be_seen_are_withheld_or_flagged(string kind)
    {
        TowerLook[] looks = [.. All.Value.Where(look => look.Tower.BandName == kind || look.Tower.Cover.ToString() == kind)];

        double withheld = Share(looks, look => look.IsFlagged || look.Depth.Value is null);

        output.WriteLine($"{kind}: {withheld:P0} of {looks.Length}.");
        Assert.InRange(withheld, 0, 0.2);
    }

    [Fact]
    public void A_depth_that_is_absent_is_flagged_and_sigma0_allows_for_it()
    {
        TowerLook[] blind = [.. All.Value.Where(look => look.Depth.Value is null && !look.IsNadir)];

        Assert.InRange(blind.Length, 20, int.MaxValue);
        Assert.All(blind, look => Assert.Contains(Flag.SurfaceNotFound, look.Result.Flags));
        Assert.InRange(Share(blind, look => look.Sigma0.Covers), 0.8, 1);
        Assert.InRange(Share(blind, look => look.Sigma0Far.Covers), 0.8, 1);
    }

    [Fact]
    public void The_parts_of_sigma0_that_are_given_are_the_snow_s_and_the_ground_s()
    {
        TowerLook[] dry =
        [
            .. All.Value.Where(look =>
                look
                    is { IsFlagged: false, IsNadir: false, Tower: { Cover: Cover.Dry, Polarisation: Dsp.Sweeps.Polarisation.Vv } }
            ),
        ];
        double[] snowDb = [.. dry.Select(look => look.Result.Sigma0SnowVvDb - look.Truth.SnowDb).OfType<double>()],
            groundDb = [.. dry.Select(look => look.Result.Sigma0GroundVvDb - look.Truth.GroundDb).OfType<double>()];

        foreach (double[] errorsDb in new[] { snowDb, groundDb })
        {
            double rmsDb = Math.Sqrt(errorsDb.Average(errorDb => errorDb * errorDb));
            output.WriteLine($"{errorsDb.Length} of {dry.Length} given, {rmsDb:F1} dB rms.");
            Assert.InRange(errorsDb.Length, dry.Length / 4, dry.Length);

            // Speckle alone gives a part of so few cells 1 to 1.5 dB.
            Assert.InRange(rmsDb, 0, 2);
        }
    }

    [Fact]
    public void Seasonal_snow_whose_echo_hardly_decays_gets_no_wrong_extinction() =>
        Assert.DoesNotContain(
            All.Value,
            look => Math.Abs((look.Result.ExtinctionPerM / look.Pack.ExtinctionPerM ?? 1) - 1) > 0.5
        );

    /// <summary>Few towers have a nadir look that shows both echoes, and 1% cannot be told from those alone.</summary>
    private static ParallelQuery<TowerLook> MoreNadirLooks() =>
        Enumerable
            .Range(Towers, 2000)
            .AsParallel()
            .Select(seed => new RandomTower(seed) { AnglesDeg = [0] })
            .Where(tower => tower.Cover != Cover.Bare && Math.Abs(tower.SlopeDeg) < tower.WidthDeg / 3)
            .SelectMany(tower => tower.Scan());

    private static double Share<T>(T[] items, Func<T, bool> counts) => (double)items.Count(counts) / items.Length;
}

using SnowRadar.Simulation.Scenes.Packs;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Processing;

/// <summary>Crusts whose echoes merge with the surface's or the ground's at nadir.</summary>
public class CrustedTowerTests(ITestOutputHelper output)
{
    private const int UsualTowers = 50;

    private static readonly int Towers = Mutation.Rounds(UsualTowers);

    [Theory]
    [InlineData(Crusting.UnderNewSnow, 6)]
    [InlineData(Crusting.UnderNewSnow, 1)]
    [InlineData(Crusting.UnderRoughNewSnow, 6)]
    [InlineData(Crusting.TwoUnderNewSnow, 6)]
    [InlineData(Crusting.AtBothEnds, 6)]
    public void The_depth_is_that_of_the_new_snow_and_not_of_the_crust_under_it(Crusting crusting, int spots)
    {
        Reading[] depths = Depths(Look(crusting, spots, 0.2, 2.5));

        AssertHonest(depths);
        Assert.InRange(depths.Length, 0.9 * Towers, Towers);

        // A wide interval around the crust's height does not pass.
        Assert.InRange(depths.Average(depth => Math.Abs(depth.Error)), 0, 0.03);
    }

    [Theory]
    [InlineData(Crusting.OverBrightGround)]
    [InlineData(Crusting.OverFaintGround)]
    [InlineData(Crusting.OverRoughGround)]
    [InlineData(Crusting.TwoOverGround)]
    [InlineData(Crusting.AtBothEnds)]
    public void Water_under_a_crust_near_the_ground_is_within_its_interval_or_flagged(Crusting crusting)
    {
        Reading[] waters = Waters(Look(crusting, 6, 0.2, 1.2));

        AssertHonest(waters);
        Assert.InRange(waters.Length, Towers / 5, Towers);
    }

    [Fact]
    public void One_spot_allows_for_a_ground_that_it_cannot_tell_from_the_crusts_speckle()
    {
        // Three in four are flagged, so it takes more towers to judge the rest.
        Seen[] Over(Crusting ground) => Look(ground, 1, 0.5, 2, times: 6);

        AssertHonest(Waters([.. Over(Crusting.OverFaintGround), .. Over(Crusting.OverRoughGround)]));
    }

    [Fact]
    public void A_dusting_too_thin_to_part_from_its_crust_is_in_the_interval()
    {
        Reading[] depths = Depths(Look(Crusting.UnderNewSnow, 6, 0.1, 0.4));

        Assert.InRange(depths.Count(depth => depth.Covers), 0.7 * Towers, Towers);
    }

    [Theory, InlineData(Crusting.None), InlineData(Crusting.MidPack)]
    public void Other_packs_keep_their_values_and_their_narrow_intervals(Crusting crusting)
    {
        Seen[] looks = Look(crusting, 6, 1, 1);
        Reading[] waters = Waters(looks),
            depths = Depths(looks);

        AssertHonest(waters);
        AssertHonest(depths);
        Assert.InRange(waters.Length, 0.88 * Towers, Towers);
        Assert.Equal(Towers, depths.Length);
        Assert.InRange(MedianWidth(waters), 0, 35);
        Assert.InRange(MedianWidth(depths), 0, 0.022);
    }

    private static double MedianWidth(Reading[] readings) =>
        readings.Select(reading => (reading.High - reading.Low).Value).Order().ElementAt(readings.Length / 2);

    private static Seen[] Look(Crusting crusting, int spots, double leastGapCells, double mostGapCells, int times = 1) =>
        [
            .. Enumerable
                .Range(0, times * Towers)
                .AsParallel()
                .Select(seed => new CrustedTower(crusting, seed, leastGapCells, mostGapCells) { Spots = spots })
                .Select(tower => new Seen(tower.Pack, tower.Measure())),
        ];

    private static Reading[] Depths(Seen[] looks) =>
        Unflagged(looks, Reading.OfDepth, Flag.FewLooks, Flag.GroundEchoCrowded, Flag.SnowMayBeWet);

    private static Reading[] Waters(Seen[] looks) => Unflagged(looks, Reading.OfWater, Flag.FewLooks);

    private static Reading[] Unflagged(Seen[] looks, Func<Pack, ResultRecord, Reading> read, params string[] harmless) =>
        [
            .. looks
                .Where(look => look.Result.Flags.All(harmless.Contains))
                .Select(look => read(look.Pack, look.Result))
                .Where(reading => reading.Value is not null),
        ];

    private void AssertHonest(Reading[] readings)
    {
        int covered = readings.Count(reading => reading.Covers),
            gross = readings.Count(reading => reading.IsGrossMiss);
        output.WriteLine($"{readings.Length} values, {covered} covered, {gross} far off.");
        Assert.InRange(covered, 0.8 * readings.Length, readings.Length);
        Assert.InRange(gross, 0, 2 * Math.Max(1, readings.Length / UsualTowers));
    }

    private sealed record Seen(Pack Pack, ResultRecord Result);
}

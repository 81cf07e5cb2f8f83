using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Tests.Scenes;

public class SnowTests
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(0, 0.95, 1.5)]
    [InlineData(0.6, 0.95, 1.5)]
    [InlineData(2, 0, 1.8)]
    [InlineData(1, 1, 1)]
    public void Plain_snow_becomes_a_pack_with_the_sigma0_that_it_states(double depthM, double groundShare, double permittivity)
    {
        var snow = new Snow
        {
            DepthM = depthM,
            GroundShare = groundShare,
            Permittivity = permittivity,
            Sigma0Db = -17,
        };
        var stand = new Stand(4, SlopeDeg: 10);
        Pack pack = new PlainSnow(snow, stand).ToPack(0.01, 10e9);

        Truth reference = Truth.Of(pack, stand, Polarisation.Vv, 50, 10e9);
        Assert.Equal(-17, reference.Sigma0Db, 0.01);
        Assert.Equal(depthM > 0 ? groundShare : 1, reference.Ground / reference.Sigma0, 1e-3);
        foreach (Polarisation each in Enum.GetValues<Polarisation>())
        {
            foreach ((double incidenceDeg, double frequencyHz) in new[] { (0, 1.2e9), (25, 5e9), (70, 35e9) })
                Assert.Equal(
                    snow.Sigma0DbAt(each, incidenceDeg, frequencyHz),
                    Truth.Of(pack, stand, each, incidenceDeg + 10, frequencyHz).Sigma0Db,
                    0.01
                );
        }
    }

    [Theory]
    [InlineData(5e9)]
    [InlineData(11e9)]
    public void Usual_dry_snow_is_10_to_25_dB_fainter_than_its_ground(double frequencyHz)
    {
        var stand = new Stand(5);
        Pack[] packs =
        [
            new PlainSnow(new Snow(), stand).ToPack(0.01, frequencyHz),
            Pack.Uniform(1, 300),
            new Season(Start, TimeSpan.FromDays(100)).At(Start.AddDays(50)).Layered,
        ];
        foreach (Truth truth in packs.Select(pack => Truth.Of(pack, stand, Polarisation.Vv, 40, frequencyHz)))
            Assert.InRange(truth.GroundDb - truth.SnowDb, 10, 25);
    }

    [Theory]
    [InlineData(75)]
    [InlineData(180)]
    public void A_season_gains_water_only_in_storms_and_loses_it_only_while_wet(int days)
    {
        var season = new Season(Start, TimeSpan.FromDays(days));
        Snow[] snows = [.. Enumerable.Range(0, 144 * days + 1).Select(step => season.At(Start.AddMinutes(10 * step)))];
        double gainedMm = 0,
            lostMm = 0;
        int settling = 0;
        foreach ((Snow before, Snow after) in snows.Zip(snows.Skip(1)))
        {
            double changeMm = after.WaterEquivalentMm - before.WaterEquivalentMm;
            Assert.Equal(after.AirTemperatureC > 0, after.Wetness > 0);
            Assert.True(changeMm > -1e-9 || after.Wetness > 0);
            (gainedMm, lostMm) = (gainedMm + Math.Max(0, changeMm), lostMm + Math.Max(0, -changeMm));
            settling += Math.Abs(changeMm) < 1e-9 && after.DepthM < before.DepthM ? 1 : 0;
        }

        // The storms bring 1.45 m at 190 kg/m³.
        Assert.Equal(275.5, gainedMm, 0.01);
        Assert.Equal(120, lostMm, 0.01);
        Assert.InRange(settling, snows.Length / 2, snows.Length);
        Assert.InRange(snows[^61].Sigma0Db - snows[^132].Sigma0Db, -12, -5);
    }

    [Fact]
    public void Setting_a_value_of_a_seasons_snow_takes_effect()
    {
        Snow layered = new Season(Start, TimeSpan.FromDays(100)).At(Start.AddDays(50));

        Assert.Equal(layered.Sigma0Db, layered.Sigma0DbAt(Polarisation.Vv, 40, 10e9));
        Assert.Equal(-30, (layered with { Sigma0Db = -30 }).Sigma0DbAt(Polarisation.Vv, 40, 10e9));
        Assert.Equal(layered.WaterEquivalentMm / 2, (layered with { DepthM = layered.DepthM / 2 }).WaterEquivalentMm, 0.1);
    }
}

using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Calibrating;

/// <summary>Both builds, from their shipped profiles, set up by a crew that makes the usual mistakes.</summary>
public class FirstDayTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("litevna-tower", 8)]
    [InlineData("truck", 4)]
    public void A_sphere_that_is_off_boresight_at_a_wrong_range_still_gives_the_true_sigma0(string profile, int seeds)
    {
        List<(string Key, double Ratio)> ratios = [];
        for (int seed = 1; seed <= seeds; seed++)
        {
            // Emulating every microstep is slow, and once is enough.
            string toml = Tower.Profile(profile);
            var tower = new Tower(seed == 1 ? toml : toml.Replace("steps_per_deg = 66.667", "steps_per_deg = 5"), seed);
            double rangeRatio = seed % 2 == 0 ? 0.95 : 1.05;
            tower.Bench.Site.TargetFaults = new TargetFaults { OffDeg = 2, RangeRatio = rangeRatio };
            foreach ((int index, var radar) in tower.Settings.Radars.Index())
            {
                CalibrationOutcome outcome = tower.Calibrate(index, surveys: true);
                Assert.Empty(outcome.Weaknesses);
                Assert.Equal(radar.Target.RangeM / rangeRatio, outcome.Processor.Calibration.Target.RangeM, 0.03);
            }

            tower.Scan(1);
            Assert.Empty(tower.Events("target_differs"));
            ResultRecord[] oblique = [.. tower.Results.Where(result => result.IncidenceDeg > 0)];
            Assert.Equal(3 * tower.Settings.Radars.Count, oblique.Length);
            foreach (ResultRecord result in oblique)
            {
                Assert.InRange(result.CalibrationErrorDb.Value, 0.3, 1.2);
                Assert.Empty(result.Flags.Except([Flag.FewLooks]));
                double?[] found = [result.Sigma0VvDb, result.Sigma0VhDb, result.Sigma0HvDb, result.Sigma0HhDb];
                ratios.AddRange(
                    Enum.GetValues<Polarisation>()
                        .Select(each =>
                            (
                                $"{result.Radar} {each}",
                                double.Exp10(
                                    (
                                        found[(int)each].Value
                                        - new Snow().Sigma0DbAt(each, result.IncidenceDeg, result.FreqGhz * 1e9)
                                    ) / 10
                                )
                            )
                        )
                );
            }
        }

        var errorsDb = ratios
            .GroupBy(each => each.Key)
            .ToDictionary(all => all.Key, all => Math.Round(10 * Math.Log10(all.Average(each => each.Ratio)), 2));
        output.WriteLine($"{profile}: {string.Join(", ", errorsDb)}");
        Assert.All(errorsDb.Values, errorDb => Assert.InRange(errorDb, -0.5, 0.5));
    }
}

using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Processing;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Tests.Refilling;

public sealed class TargetCorrectionTests : IDisposable
{
    private readonly Outpost _post = new();

    private CalibrationStore Calibrations => new(Outpost.Data, _post.Tower.Disk);

    public void Dispose() => _post.Dispose();

    [Fact]
    public void A_true_size_leaves_each_calibration_its_own_range()
    {
        List<string> expected = [];
        _post.Run(async () =>
        {
            foreach (double rangeM in (double[])[6, 6.4])
            {
                Calibration entered = Enter(new TargetSettings(TargetShape.Sphere, 0.2, rangeM));
                expected.Add(Fingerprint.Of(entered with { Target = entered.Target with { SizeM = 0.3 } }));
                await _post.BothAsync(() => _post.Wait(7));
            }
            await CorrectAsync(new() { TargetSizeM = 0.3 });
        });

        Assert.Equal(expected, _post.Results.Select(result => result.CalibrationHash).Distinct());
    }

    [Fact]
    public void The_target_of_the_settings_keeps_a_range_that_was_surveyed()
    {
        var surveyed = new TargetSettings(TargetShape.Sphere, 0.3, 6.4) { EnteredRangeM = 6 };
        string expected = null;
        _post.Run(async () =>
        {
            expected = Fingerprint.Of(Enter(surveyed with { SizeM = 0.2 }) with { Target = surveyed });
            await _post.BothAsync(() => _post.Wait(7));
            await CorrectAsync(new() { CorrectTarget = true });
        });

        Assert.Equal(expected, Assert.Single(_post.Results.Select(result => result.CalibrationHash).Distinct()));
        Assert.Equal(surveyed, Calibrations.Newest("Ku").Calibration.Target);
    }

    [Fact]
    public void One_size_is_refused_for_radars_whose_targets_differ()
    {
        string second = Outpost
            .Settings[Outpost.Settings.IndexOf("[[radar]]", StringComparison.Ordinal)..]
            .Replace("\"Ku\"", "\"Other\"")
            .Replace("\"ku\"", "\"other\"")
            .Replace("diameter_m = 0.3", "diameter_m = 0.4");
        using var post = new Outpost($"{Outpost.Settings}\n{second}");
        post.Run(() =>
            post.BothAsync(async () =>
            {
                await post.Wait(7);
                Assert.Contains(
                    "different targets",
                    (await post.SendAsync(CommandAction.Reprocess, new() { TargetSizeM = 0.25 })).Message
                );
                Assert.True((await post.SendAsync(CommandAction.Reprocess, new() { TargetSizeM = 0.25, Radar = "Ku" })).Ok);
            })
        );
    }

    private Calibration Enter(TargetSettings target)
    {
        DatedCalibration newest = Calibrations.Newest("Ku");
        Calibration entered = newest.Calibration with { Target = target };
        Calibrations.Add("Ku", newest with { Calibration = entered });
        return entered;
    }

    private Task CorrectAsync(Reprocessing asked) =>
        _post.BothAsync(async () =>
        {
            Assert.True((await _post.SendAsync(CommandAction.Reprocess, asked)).Ok);
            await _post.Wait(0.5);
        });
}

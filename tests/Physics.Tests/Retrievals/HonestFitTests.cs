using SnowRadar.Physics.Dielectrics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Tests.Retrievals;

/// <summary>Fits to packs that differ from the fitted model in layering and in ground.</summary>
public class HonestFitTests(ITestOutputHelper output)
{
    private static readonly int Packs = Mutation.Rounds(150);
    private static readonly double[] XAndKu = [10.2, 16.7],
        Angles = [30, 50];
    private static readonly Func<double, GrainsRayleigh1871> Grains = freqGhz =>
        new(freqGhz, IceMatzler2006.Permittivity(freqGhz, -10));

    [Fact]
    public void The_microstructure_under_a_pit_is_covered() =>
        AssertCovered(
            "microstructure_scale",
            widest: 1.8,
            pack =>
            {
                double scale = pack.Between(0.6, 2);
                return (
                    scale,
                    Sigma0Fit.Snowpack(pack.Scan(XAndKu, Angles), SharedErrors.Snowpack, new() { Pit = pack.Pit(scale) })
                );
            }
        );

    [Fact]
    public void Water_equivalent_is_covered_where_a_pit_gives_the_microstructure() =>
        AssertCovered(
            "snow_water_equivalent_mm",
            widest: 6,
            pack =>
                (
                    pack.WaterEquivalentMm,
                    Sigma0Fit.Snowpack(
                        pack.Scan(XAndKu, Angles),
                        SharedErrors.Snowpack,
                        new()
                        {
                            Pit = pack.Pit(1),
                            WaterEquivalentMm = new(30, 600),
                            MicrostructureScale = new(0.87, 1.15),
                        }
                    )
                )
        );

    [Fact]
    public void Water_equivalent_is_covered_with_no_pit() =>
        AssertCovered(
            "snow_water_equivalent_mm",
            widest: 20.01,
            pack => (pack.WaterEquivalentMm, Sigma0Fit.Snowpack(pack.Scan(XAndKu, Angles), SharedErrors.Snowpack, new()))
        );

    [Fact]
    public void Rayleigh_grains_set_no_false_bound_on_depth() =>
        AssertCovered(
            "depth_m",
            widest: double.PositiveInfinity,
            pack =>
                (
                    pack.Layers.Sum(layer => layer.ThicknessM),
                    Sigma0Fit.Volume(pack.Scan(XAndKu, Angles), SharedErrors.Volume, Grains, 240, null, null)
                )
        );

    [Fact]
    public void A_bright_ground_is_found_under_a_known_pit()
    {
        PitLayer[] pit = [new(0.4, 200, 1e-4, -10), new(0.3, 280, 2e-4, -4)];
        RoughSurface ground = SnowpackMatzler1998.Ground(5, 0.004, 0.04);
        Observation[] scan =
        [
            .. from freqGhz in new[] { 3.2, 5.4 }
            from angle in new[] { 20, 35, 50 }
            select new Observation(
                new(freqGhz, angle, false),
                Decibels.FromPower(new SnowpackMatzler1998(pit, freqGhz).Sigma0(angle, ground).Vv.Sigma0),
                0.5
            ),
        ];

        var fit = Sigma0Fit.Snowpack(scan, SharedErrors.Snowpack, new() { Pit = pit, GroundPermittivity = 5 });

        Estimate height = fit.Parameters["ground_rms_height_m"];
        Assert.InRange(0.004, height.Low.Value, height.High.Value);
        // The prior's ends are a factor of 17 apart.
        Assert.InRange(height.High.Value / height.Low.Value, 1, 4);
        // At these frequencies the snow is too faint to tell anything of its grains.
        Assert.Equal(Verdict.Undetermined, fit.Parameters["microstructure_scale"].Verdict);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3.9)]
    public void Repeated_scans_do_not_narrow_an_interval(double modelDb)
    {
        Observation[] scan = [new(new(17, 30, false), -11, 0.5), new(new(17, 50, false), -11.3, 0.5)],
            season =

            [
                .. from day in Enumerable.Range(-12, 25)
                from each in scan
                select each with
                {
                    View = each.View with { IncidenceDeg = each.View.IncidenceDeg + 0.005 * day },
                },
            ];
        Estimate Radius(Observation[] observations) =>
            Sigma0Fit.Volume(observations, new(modelDb, 0), Grains, 220, null, 0.75, 0).Parameters["grain_radius_m"];

        Assert.Equal(Radius(scan).Low.Value, Radius(season).Low.Value, 1e-8);
        Assert.Equal(Radius(scan).High.Value, Radius(season).High.Value, 1e-8);
    }

    [Fact]
    public void No_number_of_angles_averages_the_models_error_away()
    {
        // In thin snow σ⁰ goes as the radius cubed, so ±1.645·3.9 dB is a factor of 2.68 from end to end.
        Observation[] scan = [.. Enumerable.Range(20, 41).Select(angle => new Observation(new(5, angle, false), -35, 0.2))];

        Estimate radius = Sigma0Fit.Volume(scan, new(3.9, 0), Grains, 220, null, 0.3, 0).Parameters["grain_radius_m"];

        Assert.InRange(radius.High.Value / radius.Low.Value, 2.65, 2.8);
    }

    [Fact]
    public void A_model_that_does_not_fit_gives_no_number()
    {
        Observation[] zigzag =
        [
            .. Enumerable.Range(0, 8).Select(i => new Observation(new(17, 20 + 5 * i, false), i % 2 * 9 - 20, 0.5)),
        ];

        Assert.All(
            [
                Sigma0Fit.Surface(zigzag, SharedErrors.Surface, 3.2, Correlation.Exponential),
                Sigma0Fit.Volume(zigzag, SharedErrors.Volume, Grains, 220, 0.0003, null),
                Sigma0Fit.Volume(zigzag, Grains, 220, 0.0003, null),
                Sigma0Fit.Snowpack([.. zigzag.Select(each => each with { ErrorDb = null })], SharedErrors.Snowpack, new()),
            ],
            fit =>
            {
                Assert.Contains(fit.Caveats, caveat => caveat.Name == "poor_fit");
                Assert.All(fit.Parameters.Values, estimate => Assert.Equal(Verdict.Undetermined, estimate.Verdict));
            }
        );
    }

    [Fact]
    public void An_echo_that_may_be_the_grounds_only_bounds_the_grains()
    {
        var fit = Sigma0Fit.Volume([new(new(13.5, 40, false), -14, 0.5)], SharedErrors.Volume, Grains, 250, null, 1);

        Assert.Equal(Verdict.AtMost, fit.Parameters["grain_radius_m"].Verdict);
        Assert.Contains(fit.Caveats, caveat => caveat.Name == "ground_unknown");
    }

    [Fact]
    public void A_season_fitted_as_one_scene_is_flagged() =>
        Assert.Contains(
            Sigma0Fit
                .Volume([new(new(17, 40, false), -16, 0.3), new(new(17, 40, false), -10, 0.3)], Grains, 250, null, 1)
                .Caveats,
            caveat => caveat.Name == "scene_changed"
        );

    /// <summary>Where the data add nothing the prior counts as the interval, and a verdict of misfit counts as a miss.</summary>
    /// <param name="widest">The most that the usual interval's upper end may be over its lower.</param>
    private void AssertCovered(string parameter, double widest, Func<FieldPack, (double Truth, Sigma0Fit Fit)> retrieve)
    {
        (bool IsCovered, bool HasValue, bool IsPoor, double Width)[] runs =
        [
            .. Enumerable
                .Range(0, Packs)
                .Select(seed =>
                {
                    (double truth, Sigma0Fit fit) = retrieve(new FieldPack(seed));
                    (Estimate estimate, Prior prior) = (fit.Parameters[parameter], fit.Priors.GetValueOrDefault(parameter));
                    (double low, double high) = (
                        estimate.Low ?? prior?.Low ?? 0,
                        estimate.High ?? prior?.High ?? double.PositiveInfinity
                    );
                    bool isPoor = fit.Caveats.Any(caveat => caveat.Name == "poor_fit");
                    return (!isPoor && low <= truth && truth <= high, estimate.Value is not null, isPoor, high / low);
                }),
        ];
        double width = runs.Select(run => run.Width).Order().ElementAt(Packs / 2);
        output.WriteLine(
            $"{parameter}: covered {runs.Count(run => run.IsCovered)} of {Packs}, "
                + $"and {runs.Count(run => run.IsCovered && run.HasValue)} "
                + $"of the {runs.Count(run => run.HasValue)} with a value; "
                + $"{runs.Count(run => run.IsPoor)} misfits; median high/low {width:F2}"
        );
        Assert.InRange(runs.Count(run => run.IsCovered), 0.85 * Packs, Packs);
        // Where a fit mostly gives values, it must not owe its coverage to the times that it gave none.
        if (runs.Count(run => run.HasValue) is var withValue && withValue > Packs / 4)
            Assert.InRange(runs.Count(run => run.IsCovered && run.HasValue), 0.85 * withValue, Packs);
        Assert.InRange(width, 1, widest);
    }
}

using SnowRadar.Physics.Snowpacks;

namespace SnowRadar.Physics.Tests.Snowpacks;

/// <summary>SMRT's answers for whole pits are among the known cases of the commands' tests.</summary>
public class SnowpackTests
{
    private static readonly PitLayer Rounded = new(1, 300, 0.00015, -10.15);

    [Fact]
    public void Cutting_a_layer_into_sheets_changes_nothing()
    {
        var ground = SnowpackMatzler1998.Ground(new(4, -0.5), 0.001, 0.02);
        (SnowpackEcho Vv, SnowpackEcho Hh) whole = new SnowpackMatzler1998([Rounded], 17.2).Sigma0(40, ground),
            cut = new SnowpackMatzler1998([.. Enumerable.Repeat(new PitLayer(0.02, 300, 0.00015, -10.15), 50)], 17.2).Sigma0(
                40,
                ground
            );

        Assert.Equal(whole.Vv.SnowSigma0, cut.Vv.SnowSigma0, 1e-12);
        Assert.Equal(whole.Hh.GroundSigma0, cut.Hh.GroundSigma0, 1e-12);
    }

    [Fact]
    public void Scattering_is_smooth_from_small_grains_to_large()
    {
        // Over the cube of the length, it falls only by the grains' size in wavelengths.
        double[] perCube =
        [
            .. Enumerable
                .Range(1, 400)
                .Select(step =>
                    new SnowpackMatzler1998([Rounded.Scaled(step / 200.0)], 17.2).ScatteringOpticalDepth / Math.Pow(step, 3)
                ),
        ];

        Assert.All(perCube.Zip(perCube.Skip(1)), pair => Assert.InRange(pair.Second / pair.First, 0.9995, 1));
    }

    // Spheres of radius r have an area of 3/(ρ_ice·r) for their mass, and Porod's length is then 4(1 − v)·r/3.
    [Fact]
    public void Specific_surface_area_gives_Porods_length() =>
        Assert.Equal(4 * 0.75 * 0.0002 / 3, PitLayer.CorrelationLengthOf(3 / (917 * 0.0002), 917 / 4.0, 1), 1e-9);

    [Theory]
    [InlineData(300, 0.00015, -5, 40, null)]
    [InlineData(600, 0.00015, -5, 40, "dense_layer")]
    [InlineData(300, 0.0008, -5, 40, "multiple_scattering")]
    [InlineData(300, 0.00015, 0, 40, "melting_layer")]
    [InlineData(300, 0.00015, -5, 3, "near_nadir")]
    public void It_warns_outside_its_validity(
        double density,
        double lengthM,
        double temperatureC,
        double incidenceDeg,
        string? flag
    ) =>
        Assert.Equal(
            flag,
            new SnowpackMatzler1998([new(1, density, lengthM, temperatureC)], 17.2).Validity(incidenceDeg).SingleOrDefault()?.Name
        );
}

using System.Numerics;
using MathNet.Numerics;
using SnowRadar.Physics.Dielectrics;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Tests.Models;

public class ModelTests
{
    private static readonly GrainsRayleigh1871 CBandIce = new(5.3, IceMatzlerWegmuller1987.Permittivity(5.3));

    [Theory]
    [InlineData(2.18, 0.0505, 0, 1)]
    [InlineData(11.3, 0.27, 50, 1.5)]
    [InlineData(1e6, 0.05, 30, 1.8)]
    public void Near_range_equals_its_defining_integral(
        double rangeM,
        double extinctionPerM,
        double incidenceDeg,
        double permittivity
    )
    {
        double index = Math.Sqrt(permittivity),
            cosine = double.CosPi(incidenceDeg / 180),
            bend = cosine * cosine / (1 - (1 - cosine * cosine) / permittivity);
        double expected = Integrate.OnClosedInterval(
            path =>
                2
                * extinctionPerM
                * Math.Exp(-2 * extinctionPerM * path)
                * rangeM
                * rangeM
                / ((rangeM + path / index) * (rangeM + path / index * bend)),
            0,
            20 / extinctionPerM,
            1e-12
        );
        var geometry = new NearRangeBaumgartner2002(rangeM, incidenceDeg, 0, permittivity);

        Assert.Equal(10 * Math.Log10(expected), geometry.DeltaDb(extinctionPerM), 1e-6);
        Assert.Equal(extinctionPerM, geometry.ExtinctionPerM(10 * Math.Log10(expected)), 1e-4);
        Assert.Equal(
            geometry.DeltaDb(extinctionPerM),
            new NearRangeBaumgartner2002(rangeM, incidenceDeg, 0.5, permittivity).DeltaDb(extinctionPerM),
            0.001
        );
    }

    [Fact]
    public void A_smooth_surface_tends_to_the_small_perturbation_model()
    {
        var permittivity = new Complex(3.15, -0.01);
        double k = 2 * Math.PI / 0.299792458,
            cos = double.CosPi(40.0 / 180),
            sin2 = 1 - cos * cos;
        Complex root = Complex.Sqrt(permittivity - sin2),
            hh = (cos - root) / (cos + root);
        Complex vv = (permittivity - 1) * (sin2 - permittivity * (1 + sin2)) / Complex.Pow(permittivity * cos + root, 2);
        double common = 8 * Math.Pow(k * cos, 4) * 1e-10 * 0.01 * Math.Pow(1 + 4 * k * k * sin2 * 0.01, -1.5);

        (double iemVv, double iemHh) = IemFung1992.Sigma0(
            new RoughSurface(1e-5, 0.1, Correlation.Exponential, permittivity),
            1,
            40
        );

        Assert.Equal(1, iemVv / (common * Math.Pow(vv.Magnitude, 2)), 1e-4);
        Assert.Equal(1, iemHh / (common * Math.Pow(hh.Magnitude, 2)), 1e-4);
    }

    [Fact]
    public void A_very_rough_surface_tends_to_geometric_optics_and_warns()
    {
        var surface = new RoughSurface(0.1, 1, Correlation.Gaussian, 4);
        Assert.Equal(1 / 9.0 / (4 * 0.01), IemFung1992.Sigma0(surface, 30, 0).Vv, 0.001);
        Assert.Contains("too_rough", IemFung1992.Validity(surface, 30).Select(caveat => caveat.Name));
    }

    [Theory]
    [InlineData(0.17e-3, -18.2)]
    [InlineData(0.35e-3, -9.4)]
    [InlineData(0.5e-3, -5.9)]
    [InlineData(1e-3, -2.2)]
    public void Thick_snow_has_the_reference_backscatter(double radiusM, double expectedDb) =>
        Assert.Equal(
            expectedDb,
            Decibels.FromPower(AttemaUlaby1978.Echo(CBandIce, [new(double.PositiveInfinity, radiusM, 350)], 0).Sigma0),
            0.05
        );

    [Fact]
    public void Growing_grains_equal_the_sum_over_thin_layers_and_ground_shows_through_no_snow()
    {
        SnowLayer[] thin =
        [
            .. Enumerable
                .Range(0, 20_000)
                .Select(i => new SnowLayer(0.001, Math.Sqrt(4e-8 + 1e-8 * (i + 0.5) * 0.001 / 0.4), 350)),
        ];
        Assert.Equal(
            1,
            AttemaUlaby1978.Echo(CBandIce, GrainGrowthAlley1982.Layers(new(20, 2e-4, 350), 1e-8, 0.4), 30).Sigma0
                / AttemaUlaby1978.Echo(CBandIce, thin, 30).Sigma0,
            1e-4
        );
        Assert.Equal(0.02, AttemaUlaby1978.Echo(CBandIce, [new(0, 2e-4, 350)], 30, groundSigma0: 0.02).Sigma0);
    }

    [Fact]
    public void The_two_ice_models_agree_at_minus_15_degrees()
    {
        Complex general = IceMatzler2006.Permittivity(10, -15),
            fixedTemperature = IceMatzlerWegmuller1987.Permittivity(10);
        Assert.Equal(3.17475, general.Real, 1e-9);
        Assert.InRange(general.Imaginary / fixedTemperature.Imaginary, 0.8, 1.25);
    }

    [Fact]
    public void Burial_follows_the_geometry_of_an_altimeter_and_of_a_tower()
    {
        Burial altimeter = new BurialYurchak2009(800e3, double.RadiansToDegrees(0.02), 0, 3).In(1000, 0.1, 1.69);
        Assert.Equal(40, altimeter.FlatEarthDepthM, 1e-6);
        Assert.Equal(45, altimeter.DepthM, 0.05);
        Assert.Equal(altimeter.DepthM / 1.3, altimeter.FlattenedDepthM, 1e-6);
        Assert.Equal(SoundingMode.DepthLimited, altimeter.Mode);

        Burial tower = new BurialYurchak2009(10, 3, 45, 2).In(2, 0.1, 1.5);
        Assert.Equal((BurialExtent.Complete, SoundingMode.BeamwidthLimited), (tower.Extent, tower.Mode));
    }

    [Theory]
    [InlineData(-0.5, 0.3, 0.4)]
    [InlineData(4, 0.05, 0.4)]
    [InlineData(0, 100, 1)]
    public void A_pulse_is_a_Gaussian_convolved_with_the_decay(double pathM, double widthM, double extinctionPerM) =>
        Assert.Equal(
            1,
            ShortPulseYurchak2009.RelativeEcho(pathM, widthM, extinctionPerM)
                / Integrate.GaussLegendre(
                    x => MathNet.Numerics.Distributions.Normal.PDF(pathM, widthM, x) * Math.Exp(-2 * extinctionPerM * x),
                    0,
                    12,
                    1024
                ),
            1e-6
        );

    [Fact]
    public void Depth_is_only_a_bound_near_saturation()
    {
        Assert.Equal(
            0.5,
            NormalisedDepthYurchak2009.From(-10 + 10 * Math.Log10(1 - Math.Exp(-2)), -10, 60, 0.1).Value.Value,
            1e-9
        );
        Assert.Equal(Verdict.AtLeast, NormalisedDepthYurchak2009.From(-10.2, -10, 60, 0.5).Verdict);
        var twoFrequencies = new TwoFrequencyYurchak2009(5, 14, TwoFrequencyYurchak2009.PowerLaw());
        Assert.Equal(0.95, twoFrequencies.SaturationDb, 0.005);
        Assert.Equal(Verdict.AtLeast, twoFrequencies.SlantDepthM(-12, 0.5).Verdict);
    }
}

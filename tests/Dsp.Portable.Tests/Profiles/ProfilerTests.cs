using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Profiles;

public class ProfilerTests
{
    [Fact]
    public void A_lone_echo_is_found_within_a_hundredth_of_a_cell_even_past_the_unambiguous_range() =>
        Property.HoldsFor(
            Gen.Select(
                Gen.Int[0, 5].Select(which => new[] { 11, 12, 101, 256, 1601, 20_001 }[which]),
                Gen.Double[0.1, 0.9],
                Gen.Int[0, 3],
                Gen.Double[-80, 10]
            ),
            input =>
            {
                (int points, double share, int wraps, double levelDb) = input;
                var grid = FrequencyGrid.Between(2e9, 3e9, points);
                var profiler = new Profiler(grid, Tapers.Kaiser(points, Tapers.EchoBeta));
                profiler.Compute(Samples.Echoes(grid, ((share + wraps) * grid.UnambiguousRangeM, Math.Pow(10, levelDb / 20))));
                var echoes = new Echo[4];

                Assert.Equal(1, profiler.FindEchoes(30, echoes));
                Assert.Equal(share * grid.UnambiguousRangeM, echoes[0].RangeM, grid.RangeCellM / 100);
                Assert.Equal(levelDb, echoes[0].LevelDb, 0.01);
            },
            count: 40
        );

    [Fact]
    public void Kaiser_taper_follows_the_Bessel_function() =>
        Assert.All(
            Tapers.Kaiser(33, 8).Index(),
            weight =>
                Assert.Equal(
                    SpecialFunctions.BesselI0(8 * Math.Sqrt(1 - Math.Pow(weight.Index / 16.0 - 1, 2)))
                        / SpecialFunctions.BesselI0(8),
                    weight.Item,
                    1e-6
                )
        );

    [Theory]
    [InlineData(11, 1.5)]
    [InlineData(64, 2)]
    [InlineData(101, 3)]
    public void Slepian_tapers_are_the_eigenvectors_of_the_sinc_matrix(int points, double nw)
    {
        double w = nw / points;
        var sinc = Matrix<double>
            .Build.Dense(points, points, (i, j) => 2 * w * Trig.Sinc(2 * w * (i - j)))
            .Evd(Symmetricity.Symmetric);
        for (int order = 0; order < 2 * nw; order++)
        {
            var taper = new SlepianTaper(points, nw, order);
            Assert.Equal(sinc.EigenValues[points - 1 - order].Real, taper.Concentration, 1e-8);
            Assert.Equal(
                1,
                Math.Abs(sinc.EigenVectors.Column(points - 1 - order).Zip(taper.Weights, (a, b) => a * b).Sum()),
                1e-6
            );
        }
    }

    [Theory]
    [InlineData(401, 2)]
    [InlineData(401, 8)]
    [InlineData(20_001, 4)]
    public void Multitaper_passband_is_flat_where_adding_transforms_would_ripple(int points, double nw)
    {
        var grid = FrequencyGrid.Between(2e9, 4e9, points);
        RangeProfile profile = Profiler.Multitaper(grid, nw).Compute(Samples.Echoes(grid, (10, 1)));
        double flatM = (nw - 1) * profile.CellM;

        for (int bin = profile.BinAt(10 - flatM); bin <= profile.BinAt(10 + flatM); bin++)
            Assert.InRange(Samples.Db(profile[bin]), -0.7, 0.7);
        Assert.InRange(Samples.Db(profile[profile.BinAt(10 + 3 * nw * profile.CellM)]), -100, -20);
    }
}

using CsCheck;
using MathNet.Numerics.Distributions;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Uncertainty;

namespace SnowRadar.Dsp.Tests.Numerics;

public class ElementaryTests
{
    [Fact]
    public void Functions_match_the_runtime() =>
        Property.HoldsFor(
            Gen.Select(Gen.Double[-200, 200], Gen.Double[-200, 200]),
            input =>
            {
                (double x, double y) = input;
                Assert.Equal(1, Elementary.Exp(x) / Math.Exp(x), 1e-13);
                Assert.Equal(x, Elementary.Log(Math.Exp(x)), 1e-12);
                Assert.Equal(1, Elementary.PortableSqrt(Math.Exp(x)) / Math.Exp(x / 2), 1e-14);
                Assert.Equal(Math.Sin(x), Elementary.Sin(x), 1e-13);
                Assert.Equal(Math.Cos(x), Elementary.Cos(x), 1e-13);
                Assert.Equal(Math.Atan2(y, x), Elementary.Atan2(y, x), 1e-14);
                Assert.Equal((int)Math.Floor(x), Elementary.Floor(x));
            },
            count: 2000
        );

    [Fact]
    public void Selection_matches_sorting() =>
        Property.HoldsFor(
            Gen.Int[0, 9].Array[1, 60],
            digits =>
            {
                for (int rank = 0; rank < digits.Length; rank++)
                    Assert.Equal(
                        digits.Order().ElementAt(rank),
                        OrderStatistics.Select([.. digits.Select(digit => (float)digit)], digits.Length, rank)
                    );
            }
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(12)]
    [InlineData(51)]
    [InlineData(900)]
    public void Gamma_quantiles_hold_five_percent_on_each_side(double looks)
    {
        Assert.Equal(0.05, Gamma.CDF(looks, looks, GammaDistribution.Low(looks)), 1e-4);
        Assert.Equal(0.95, Gamma.CDF(looks, looks, GammaDistribution.High(looks)), 1e-4);
    }
}

using System.Numerics;
using MathNet.Numerics.Distributions;
using SnowRadar.Physics.Dielectrics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Physics.Surfaces;
using SnowRadar.Physics.Volumes;

namespace SnowRadar.Physics.Tests.Retrievals;

/// <summary>
/// Each retrieval, on many noisy copies of a known scene: its 90% interval must hold the truth about that often.
/// </summary>
public class RetrievalTests(ITestOutputHelper output)
{
    private static readonly Complex Ice = new(3.38, -0.22);
    private static readonly Func<double, GrainsRayleigh1871> Grains = freqGhz =>
        new(freqGhz, IceMatzler2006.Permittivity(freqGhz, -10));

    private readonly Random _random = new(11);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Roughness_and_correlation_length(bool areErrorsKnown)
    {
        var truth = new RoughSurface(0.001, 0.022, Correlation.Exponential, Ice);
        View[] views =
        [
            .. from freqGhz in new[] { 5.3, 13.4 }
            from angle in new[] { 10, 30, 50 }
            select new View(freqGhz, angle, IsHh: false),
        ];
        AssertHonest(
            100,
            [0.001, 0.022],
            widest: 1.6,
            () =>
                Sigma0Fit
                    .Surface(
                        Observe(
                            views,
                            view => IemFung1992.Sigma0(truth, view.FreqGhz, view.IncidenceDeg).Vv,
                            0.3,
                            areErrorsKnown
                        ),
                        Ice,
                        Correlation.Exponential
                    )
                    .Parameters.Values
        );
    }

    [Theory]
    [InlineData(null, 1.2)]
    [InlineData(0.0006, null)]
    [InlineData(null, null)]
    public void Grain_radius_and_depth(double? radiusM, double? depthM)
    {
        View[] views =
        [
            .. from freqGhz in new[] { 9.6, 17.2, 35 }
            from angle in new[] { 20, 50 }
            select new View(freqGhz, angle, IsHh: false),
        ];
        double[] truth = [.. new[] { radiusM is null ? 0.0006 : 0, depthM is null ? 1.2 : 0 }.Where(value => value > 0)];
        AssertHonest(
            150,
            truth,
            widest: 6,
            () =>
                Sigma0Fit
                    .Volume(Observe(views, view => Pack(view, 1.2), 0.1, true), Grains, 250, radiusM, depthM)
                    .Parameters.Values
        );
    }

    [Fact]
    public void What_the_data_cannot_determine_is_said()
    {
        View[] ka = [new(35, 20, false), new(35, 50, false)];
        Assert.Equal(
            Verdict.AtLeast,
            Sigma0Fit
                .Volume(Observe(ka, view => Pack(view, 30), 0.3, true), Grains, 250, 0.0006, null)
                .Parameters["depth_m"]
                .Verdict
        );
        Assert.All(
            Sigma0Fit.Surface([new(ka[0], -15, 0.5)], Ice, Correlation.Exponential).Parameters.Values,
            estimate => Assert.Null(estimate.Value)
        );
        Assert.Equal(
            Verdict.Undetermined,
            Sigma0Fit.Volume([new(ka[0], -15)], Grains, 250, null, 1).Parameters["grain_radius_m"].Verdict
        );
        Assert.Equal(
            "poor_fit",
            Sigma0Fit
                .Volume([new(new(9, 20, false), -25, 0.3), new(new(9, 50, false), -12, 0.3)], Grains, 250, null, 1)
                .Caveats[^1]
                .Name
        );
    }

    [Fact]
    public void Extinction_from_a_ground_and_a_satellite_value() =>
        AssertHonest(
            500,
            [0.0506],
            widest: 2.2,
            () => [ExtinctionFromPair.Retrieve(new NearRangeBaumgartner2002(2.18), -23.6 + Noise(0.5), -15.4, 0.5)]
        );

    [Fact]
    public void Beamwidth_from_a_plate() =>
        AssertHonest(
            500,
            [2.3],
            widest: 1.15,
            () =>
                [
                    PlateBeamwidth
                        .Fit([
                            .. Enumerable
                                .Range(-6, 13)
                                .Select(i => (0.5 * i, 7 - 6.0206 * Math.Pow((0.5 * i - 0.2) / 2.3, 2) + Noise(0.3))),
                        ])
                        .HalfBeamwidthDeg,
                ]
        );

    [Fact]
    public void Depth_density_and_water_from_nadir() =>
        AssertHonest(
            500,
            [1, 300, 300],
            widest: 1.3,
            () =>
            {
                var snow = NadirSnow.Retrieve(
                    new(4 + Noise(0.004), 0.004),
                    new(4 + Math.Sqrt(1 + 1.7 * 0.3 + 0.7 * 0.09) + Noise(0.004), 0.004),
                    new(5 + Noise(0.005), 0.005)
                );
                return [snow.DepthM, snow.DensityKgM3, snow.WaterEquivalentMm];
            }
        );

    [Fact]
    public void A_coherent_part_is_told_from_pure_speckle()
    {
        AmplitudeDistribution Stare(double k) =>
            AmplitudeDistribution.Fit([
                .. Enumerable.Range(0, 200).Select(_ => 0.01 * double.Hypot(Math.Sqrt(2 * k) + Noise(1), Noise(1))),
            ]);
        AssertHonest(200, [3], widest: 2.2, () => [Stare(3).RiceK]);
        Assert.InRange(Enumerable.Range(0, 100).Count(_ => Stare(0).RiceK.Verdict == Verdict.AtMost), 88, 100);

        AmplitudeDistribution rice = Stare(8);
        Assert.True(rice.RiceDistance < 0.07 && rice.RayleighDistance > 0.2);
        Assert.Equal(1, rice.Histogram.Sum(bar => bar.Rice), 1e-3);
    }

    private static double Pack(View view, double depthM) =>
        AttemaUlaby1978.Echo(Grains(view.FreqGhz), [new(depthM, 0.0006, 250)], view.IncidenceDeg).Sigma0;

    private double Noise(double deviation) => Normal.Sample(_random, 0, deviation);

    private Observation[] Observe(View[] views, Func<View, double> sigma0, double errorDb, bool isKnown) =>
        [
            .. views.Select(view => new Observation(
                view,
                Decibels.FromPower(sigma0(view)) + Noise(errorDb),
                isKnown ? errorDb : null
            )),
        ];

    /// <param name="widest">The most that the usual interval's upper end may be over its lower, so that a useless one fails
    /// too.</param>
    private void AssertHonest(int trials, double[] truth, double widest, Func<IEnumerable<Estimate>> retrieve)
    {
        Estimate[][] runs = [.. Enumerable.Range(0, trials).Select(_ => retrieve().ToArray())];
        for (int i = 0; i < truth.Length; i++)
        {
            double coverage = runs.Average(run =>
                    (run[i].Low ?? 0) <= truth[i] && truth[i] <= (run[i].High ?? double.MaxValue) ? 1.0 : 0
                ),
                allowance = 0.9 / Math.Sqrt(trials);
            output.WriteLine($"{truth[i]}: covered in {coverage:P0} of {trials}");
            Assert.InRange(coverage, 0.9 - allowance, 0.9 + allowance);
            Assert.InRange(
                runs.Select(run => run[i].High / run[i].Low ?? double.MaxValue).Order().ElementAt(trials / 2),
                1,
                widest
            );
        }
    }
}

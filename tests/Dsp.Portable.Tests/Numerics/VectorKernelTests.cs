using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Numerics;

public class VectorKernelTests
{
    public static MatrixTheoryData<int, int, bool> Cases => new(AllKernels.Lanes[1..], [11, 67, 201, 1601], [true, false]);

    [Theory, MemberData(nameof(Cases))]
    public void Vectors_agree_with_the_portable_kernels_to_a_thousandth_of_a_decibel(int lanes, int points, bool hasSky)
    {
        var bench = new TestRadar
        {
            Channels = Channels.All,
            Grid = new FrequencyGrid(9.5e9, 5e6, points),
            FeedThrough = 0.005,
        };
        LookSweeps look = bench.Look(9);
        look.Sky = hasSky ? look.Sky : null;
        look.Spots[4][Polarisation.Hh].Clear(0, points / 2);
        BandResult Measure(Kernels kernels) =>
            (bench with { Random = new Random(2) }).Calibrate(new Scatterometer(bench.Setup(), kernels)).Band(look);

        BandResult expected = Measure(new Kernels()),
            actual = Measure(AllKernels.With(lanes));

        Assert.True(expected[Polarisation.Vv].Sigma0 > 0);
        Assert.All(Enum.GetValues<Polarisation>(), each => Assert.Equal(expected.Db(each), actual.Db(each), 0.001));
        Assert.Equal(expected.Mueller.ZetaDeg, actual.Mueller.ZetaDeg, 0.01);
        Assert.Equal(expected.Looks, actual.Looks, 0.01);
        Assert.Equal(expected.Doubts, actual.Doubts);
    }
}

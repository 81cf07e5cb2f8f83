using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Uncertainty;

public class CoverageTests(ITestOutputHelper output)
{
    private const int Looks = 2000;
    private const double Narrow = 100e6,
        Wide = 1500e6;

    [Theory]
    [InlineData(4, Narrow, true)]
    [InlineData(4, Wide, true)]
    [InlineData(60, Narrow, true)]
    [InlineData(60, Wide, true)]
    [InlineData(4, Narrow, false)]
    [InlineData(4, Wide, false)]
    public void The_interval_holds_the_truth_nine_times_in_ten(int spots, double bandwidthHz, bool hasSky)
    {
        TestRadar bench = Bench(bandwidthHz);
        Assert.InRange(Run(bench, bench.Spots(bench.Surface(0.8)).Chunk(spots), hasSky).Coverage, 0.87, 0.93);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_few_spots_with_a_few_cells_each_are_not_overrated(int spots)
    {
        TestRadar bench = Bench(400e6, beamwidthDeg: 8);
        Assert.InRange(Run(bench, bench.Spots(bench.Surface(0.8)).Chunk(spots), hasSky: true).Coverage, 0.87, 0.93);
    }

    [Theory]
    [InlineData("overlap", 24, Narrow)]
    [InlineData("overlap", 24, Wide)]
    [InlineData("overlap", 4, Wide)]
    [InlineData("each four times", 24, Narrow)]
    [InlineData("each four times", 24, Wide)]
    [InlineData("each four times", 4, Narrow)]
    [InlineData("four rounds", 24, Narrow)]
    [InlineData("four rounds", 24, Wide)]
    [InlineData("shuffled", 24, Wide)]
    public void Spots_that_overlap_or_repeat_widen_the_interval(string pattern, int spots, double bandwidthHz)
    {
        TestRadar bench = Bench(bandwidthHz);
        IEnumerable<Complex[][]> fresh = bench.Spots(bench.Surface(0.8));
        IEnumerable<Complex[][][]> looks = pattern switch
        {
            "overlap" => fresh
                .Chunk(spots + 3)
                .Select(patches => Enumerable.Range(0, spots).Select(spot => Merge(patches[spot..(spot + 4)])).ToArray()),
            "each four times" => fresh.SelectMany(scene => Enumerable.Repeat(scene, 4)).Chunk(spots),
            "four rounds" => fresh
                .Chunk(spots / 4)
                .Select(round => Enumerable.Repeat(round, 4).SelectMany(scenes => scenes).ToArray()),
            _ => fresh
                .SelectMany(scene => Enumerable.Repeat(scene, 4))
                .Chunk(spots)
                .Select(look => look.OrderBy(_ => bench.Random.Next()).ToArray()),
        };

        (double coverage, double widthDb) = Run(bench, looks, hasSky: true);

        Assert.InRange(coverage, 0.85, 0.97);
        output.WriteLine("With independent spots instead:");
        Assert.True(widthDb > 1.4 * Run(bench, fresh.Chunk(spots).Take(50), hasSky: true).WidthDb);
    }

    private static TestRadar Bench(double bandwidthHz, double beamwidthDeg = 5) =>
        new()
        {
            Grid = FrequencyGrid.Between(9e9, 9e9 + bandwidthHz, bandwidthHz == Narrow ? 41 : 81),
            BeamwidthDeg = beamwidthDeg,
            FeedThrough = 0.005,
            Noise = 1e-5,
        };

    /// <summary>A footprint that covers four patches of ground, and so shares three quarters of itself with the next.</summary>
    private static Complex[][] Merge(Complex[][][] patches) =>
        [
            [.. patches[0][0].Select((_, i) => (patches[0][0][i] + patches[1][0][i] + patches[2][0][i] + patches[3][0][i]) / 2)],
        ];

    private (double Coverage, double WidthDb) Run(TestRadar bench, IEnumerable<Complex[][][]> scenes, bool hasSky)
    {
        Scatterometer radar = bench.Calibrated();
        double truth = Math.Pow(10, TestRadar.VvDb / 10),
            widthDb = 0;
        int covered = 0,
            count = 0,
            rejected = 0;
        foreach (LookSweeps look in scenes.Take(Looks).Select(bench.LookOf))
        {
            if (!hasSky)
                look.Sky = null;
            ChannelResult vv = radar.Band(look)[Polarisation.Vv];
            count++;
            covered += vv.Sigma0Low <= truth && truth <= vv.Sigma0High ? 1 : 0;
            rejected += look.SpotCount - radar.Result.Spots;
            widthDb += Samples.Db(vv.Sigma0High / vv.Sigma0Low);
        }
        output.WriteLine(
            $"{100.0 * covered / count:F1}% of {count} looks covered, {widthDb / count:F2} dB wide; "
                + $"{rejected} good sweeps rejected."
        );
        Assert.InRange(rejected, 0, count / 500);
        return ((double)covered / count, widthDb / count);
    }
}

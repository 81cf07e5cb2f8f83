using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Backscatter;

public class SpoiledSweepTests
{
    public static MatrixTheoryData<string, int, bool> Cases =>
        new(["spike", "weak spike", "burst", "noise", "gap", "zeros", "faded", "NaN", "infinity"], [4, 24], [true, false]);

    [Theory, MemberData(nameof(Cases))]
    public void The_result_equals_the_one_without_the_sweep(string fault, int spots, bool hasSky)
    {
        var bench = new TestRadar { Channels = Channels.All, FeedThrough = 0.05 };
        Scatterometer radar = bench.Calibrated();
        LookSweeps look = bench.Look(spots);
        if (!hasSky)
            look.Sky = null;
        double[] Figures(BandResult result) =>
            [result.Db(), result.Db(Polarisation.Hv), result.Looks, result.Mueller.ZetaDeg, radar.Result.RangeM];
        double[] expected = Figures(
            radar.Band(new LookSweeps([.. look.Spots.Where((_, spot) => spot != 2)]) { IncidenceDeg = 40, Sky = look.Sky })
        );

        Spoil(look.Spots[2][Polarisation.Hv], fault, bench.Random);
        BandResult result = radar.Band(look);

        Assert.Equal(expected, Figures(result));
        Assert.True(result.Doubts.HasFlag(Doubts.SweepRejected));
        Assert.False(radar.Used(look.Spots[2]));
    }

    [Fact]
    public void A_look_of_nothing_but_zeros_gives_no_result()
    {
        var bench = new TestRadar();
        var look = new LookSweeps([new Sweep(bench.Grid, Channels.Vv), new Sweep(bench.Grid, Channels.Vv)]);
        Assert.Equal(MeasureStatus.NoUsableSweep, bench.Calibrated().Measure(look));
    }

    private static void Spoil(Trace trace, string fault, Random random)
    {
        for (int i = 0; i < trace.Length; i++)
        {
            Complex sample = trace[i].ToComplex();
            sample = fault switch
            {
                "spike" when i == 90 => sample + 0.5,
                "weak spike" when i == 60 => sample + 1e-3,
                "burst" when i is > 50 and < 70 => sample + 0.01 * random.Speckle(),
                "noise" => sample + 1e-4 * random.Speckle(),
                "gap" when i > 150 => 0,
                "zeros" => 0,
                "faded" => sample / 10,
                "NaN" when i == 3 => double.NaN,
                "infinity" when i == 200 => double.PositiveInfinity,
                _ => sample,
            };
            (trace.Re[i], trace.Im[i]) = ((float)sample.Real, (float)sample.Imaginary);
        }
    }
}

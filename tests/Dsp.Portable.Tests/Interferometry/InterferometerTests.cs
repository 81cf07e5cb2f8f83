using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Interferometry;
using SnowRadar.Dsp.Tests.Numerics;
using SnowRadar.Dsp.Tests.Scenes;
using static SnowRadar.Dsp.Tests.Scenes.Samples;

namespace SnowRadar.Dsp.Tests.Interferometry;

public class InterferometerTests
{
    public static MatrixTheoryData<int, double> Cases => new(AllKernels.Lanes, [-20, 3, 160]);

    /// <summary>The delay is that of Leinss et al. (2015), which the kernel does not use, and which is good to 3% here.</summary>
    [Theory, MemberData(nameof(Cases))]
    public void A_delay_of_the_whole_scene_comes_back_as_its_water(int lanes, double waterMm)
    {
        var bench = new TestRadar { IncidenceDeg = 35 };
        Scatterometer radar = bench.Calibrate(new Scatterometer(bench.Setup(), AllKernels.With(lanes)));
        double delayM = waterMm / 1000 * (1.59 + Math.Pow(double.DegreesToRadians(35), 2.5)) / 2;
        Complex[][][] scenes = [.. bench.Spots(bench.Surface(0)).Take(8)];
        LookSweeps earlier = bench.LookOf(scenes),
            later = bench.LookOf(
                scenes.Select(scene =>
                    Array.ConvertAll(
                        scene,
                        trace => trace.Select((echo, i) => echo * Delay(delayM, bench.Grid.FrequencyHz(i))).ToArray()
                    )
                )
            );
        var interferometer = new Interferometer(radar);

        Assert.True(interferometer.TryCompare(earlier, later, 0, new EchoSpan(radar.Band(later)), hours: 72));

        Assert.Equal(waterMm, interferometer.ChangeMm, 0.03 * Math.Abs(waterMm));
        Assert.InRange(interferometer.Coherence, 0.99, 1);
        Assert.False(interferometer.IsDriftCorrected);
    }

    [Fact]
    public void Other_spots_are_incoherent_and_fewer_spots_are_refused()
    {
        var bench = new TestRadar();
        Scatterometer radar = bench.Calibrated();
        LookSweeps look = bench.Look(8);
        (var interferometer, var echo) = (new Interferometer(radar), new EchoSpan(radar.Band(look)));

        Assert.True(interferometer.TryCompare(bench.Look(8), look, 0, echo, 1));
        Assert.InRange(interferometer.Coherence, 0, 0.5);
        Assert.False(interferometer.TryCompare(bench.Look(7), look, 0, echo, 1));
    }
}

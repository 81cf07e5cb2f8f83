using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Tests.Layers;

public class EchoPainterTests
{
    /// <summary>The two lay their strips in different ways. Windows hold the echo whole, cut it at either end, or miss it.</summary>
    [Fact]
    public void Vectors_paint_what_the_portable_loop_does()
    {
        var random = new Random(1);
        double Between(double least, double most) => least + (most - least) * random.NextDouble();
        List<double> sums = [];
        for (int scene = 0; scene < 1000; scene++)
        {
            double heightM = Between(2, 12),
                depthM = Between(0, 1.5),
                thicknessM = random.Next(2) * Between(0, depthM);
            var antenna = new GaussianBeam(new FrequencyTable(Between(3, 35)));
            var footprint = new Footprint(1.25, random.Next(2) * 0.6, heightM);
            footprint.Cast(antenna, 1e10, double.DegreesToRadians(Between(0, 60)), Sweep.Vv);
            var view = new View(antenna, heightM, 0, 1.25);
            view.Aim(footprint, Between(0, 3), 0);
            var profile = new RangeProfile(new FrequencyGrid(9e9, Between(1e6, 8e6), random.Next(130, 257)), [], 512);
            int bins = random.Next(3, 300);
            var window = new EchoWindow();
            window.Place(profile, profile.BinAt(view.SurfaceRangeM(0)) - random.Next(-20, bins + 20), bins);

            float[] Paint(bool usesVectors)
            {
                var painter = new EchoPainter(window, view, usesVectors);
                float[] shape = [.. Enumerable.Repeat(9f, EchoWindow.MostBins)];
                painter.Prepare();
                painter.Spread(heightM - depthM, depthM / 2, thicknessM);
                painter.PaintLayer(shape, 0.02);
                return shape;
            }

            float[] portable = Paint(usesVectors: false);
            Assert.Equal(portable, Paint(usesVectors: true), (one, other) => Math.Abs(one - other) < 2e-5);
            sums.Add(portable.Sum());
        }

        Assert.Contains(0, sums);
        Assert.Contains(sums, sum => sum is > 0.1 and < 0.3);
        Assert.Contains(sums, sum => sum > 0.9);
    }
}

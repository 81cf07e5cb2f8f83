using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Interferometry;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Backscatter;

/// <summary>On the scalar kernels, which are what a microcontroller runs.</summary>
public class FaultyInputTests
{
    private static readonly float[] Faults = [float.NaN, float.PositiveInfinity, 3e38f, 1e18f, 1e9f, 1e4f, 1, 1e-20f, 1e-44f, 0];

    [Fact]
    public void A_sample_that_would_overflow_once_calibrated_spoils_its_sweep()
    {
        var bench = new TestRadar { Drift = 1e-4, Noise = 3e-10 };
        Scatterometer radar = bench.Calibrate(new Scatterometer(bench.Setup(), new Kernels()));
        LookSweeps look = bench.Look(1);
        look.Spots[0][Polarisation.Vv].Re[100] = 1e18f;

        Assert.Equal(MeasureStatus.NoUsableSweep, radar.Measure(look));
    }

    [Fact]
    public void Whatever_is_measured_from_faulty_sweeps_is_finite()
    {
        int measured = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            double gain = double.Exp10(-random.Next(9));
            var bench = new TestRadar
            {
                Grid = FrequencyGrid.Between(9.5e9, 9.75e9, 101),
                Channels = seed % 4 == 0 ? Channels.All : Channels.Vv,
                IncidenceDeg = random.Next(5) * 15,
                Drift = gain,
                Noise = 3e-6 * gain,
                Random = random,
            };
            LookSweeps look = bench.Look(random.Next(1, 5));
            (Sweep target, Sweep empty, Sweep loop) = (bench.Target(), bench.Sky(), bench.Loop());
            look.Reference = bench.Loop();
            Sweep[] sweeps = [target, empty, loop, look.Sky, look.Reference, .. look.Spots, .. look.Spots];
            for (int fault = random.Next(3); fault >= 0; fault--)
                Spoil(sweeps[random.Next(sweeps.Length)], random);
            look.Sky = random.Next(4) == 0 ? null : look.Sky;
            var radar = new Scatterometer(bench.Setup(spots: 4), new Kernels());

            radar.Calibrate(new Trihedral(TestRadar.TargetEdgeM), TestRadar.TargetRangeM, target, empty, loop);
            if (radar.Measure(look) != MeasureStatus.Measured)
                continue;

            measured++;
            Assert.True(NumbersOf(radar.Result).All(double.IsFinite), $"Seed {seed} gives a value that is not finite.");
            var phase = new Interferometer(radar);
            phase.TryCompare(bench.Look(look.SpotCount), look, 0, new EchoSpan(radar.Result.Bands[0]), 1);
            Assert.True(double.IsFinite(phase.Coherence + phase.ChangeMm + phase.ErrorMm + phase.SlipChance), $"Seed {seed}");
        }

        Assert.InRange(measured, 200, 390);
    }

    private static void Spoil(Sweep sweep, Random random)
    {
        Trace trace = sweep[sweep.Channels == Channels.All ? (Polarisation)random.Next(4) : Polarisation.Vv];
        float fault = Faults[random.Next(Faults.Length)];
        bool isWhole = random.Next(3) == 0,
            scales = random.Next(2) == 0;
        int first = isWhole ? 0 : random.Next(trace.Length),
            end = isWhole ? trace.Length : Math.Min(trace.Length, first + 1 + random.Next(2) * random.Next(30));
        for (int i = first; i < end; i++)
            (trace.Re[i], trace.Im[i]) = scales ? (trace.Re[i] * fault, trace.Im[i] * fault) : (fault, 0);
    }

    private static IEnumerable<double> NumbersOf(LookResult result)
    {
        BandResult band = result.Bands[0];
        object[] parts = [result, result.Nadir, band, band.Mueller, .. Enum.GetValues<Polarisation>().Select(p => band[p])];
        return parts
            .SelectMany(part =>
                part.GetType()
                    .GetProperties()
                    .Where(property => property.PropertyType == typeof(double) && property.GetIndexParameters().Length == 0)
                    .Select(property => (double)property.GetValue(part))
            )
            .Concat(Enumerable.Range(0, result.Profile.Bins).Select(bin => (double)result.Profile[bin]));
    }
}

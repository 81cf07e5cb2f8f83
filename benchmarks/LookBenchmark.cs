using BenchmarkDotNet.Attributes;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Interferometry;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Vectors;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Benchmarks;

/// <summary>One C-band look at 1 m of dry snow over bright ground, of 6 spots and 201 points: its fit, and its phase.</summary>
[MemoryDiagnoser]
[InProcess]
[WarmupCount(15)]
[IterationCount(10)]
[IterationTime(200)]
public class LookBenchmark
{
    private const double HeightM = 4,
        BeamDeg = 18,
        IncidenceDeg = 40,
        SphereM = 0.3;
    private const int Spots = 6;

    private Scatterometer _radar = null!;
    private Interferometer _phase = null!;
    private LookSweeps _earlier = null!;
    private LookSweeps _later = null!;
    private EchoSpan _echo;

    [Params(true, false)]
    public bool UsesVectors { get; set; }

    [GlobalSetup]
    public void Calibrate()
    {
        var grid = FrequencyGrid.Between(5e9, 5.8e9, 201);
        var scene = new Scene(Horns.Gaussian(BeamDeg, BeamDeg, 0), new Stand(HeightM), grid, 1)
        {
            Channels = Channels.Vv,
            NoiseRms = 1e-5,
        };
        Band[] bands = [new(grid, grid.StartHz, grid.StopHz)];
        _radar = new Scatterometer(
            new ScatterometerSetup(grid, Channels.Vv, bands, new GaussianBeam(new FrequencyTable(BeamDeg)), HeightM, Spots),
            UsesVectors ? KernelChoice.Fastest() : new Kernels()
        );
        _radar.Calibrate(new ConductingSphere(SphereM), HeightM, scene.Sphere(SphereM, HeightM), scene.Sky());
        (_earlier, _later) = (LookAt(0.99), LookAt(1));
        if (Fit() != MeasureStatus.Measured || !_radar.Result.IsTracked)
            throw new InvalidOperationException("The look gives no depth, so its time would mean nothing.");
        (_phase, _echo) = (new Interferometer(_radar), new EchoSpan(_radar.Result.Bands[0]));

        LookSweeps LookAt(double depthM) =>
            new([.. Enumerable.Range(0, Spots).Select(spot => scene.Look(Pack.Uniform(depthM, 280), IncidenceDeg, spot))])
            {
                IncidenceDeg = IncidenceDeg,
                Sky = scene.Sky(),
            };
    }

    [Benchmark]
    public MeasureStatus Fit() => _radar.Measure(_later);

    [Benchmark]
    public bool Phase() => _phase.TryCompare(_earlier, _later, 0, _echo, 1);
}

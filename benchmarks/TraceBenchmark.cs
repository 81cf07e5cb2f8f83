using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Vectors;

namespace SnowRadar.Benchmarks;

/// <summary>One trace to its band average, by the kernels that BandAverager calls, beside FFTW's transform alone.</summary>
[MemoryDiagnoser]
[InProcess]
// On a slow processor the JIT takes seconds to reach its last tier.
[WarmupCount(25)]
[IterationCount(20)]
[IterationTime(200)]
public class TraceBenchmark
{
    private const int Points = 1601,
        Size = 2048,
        GateCells = 70,
        GateBins = GateCells * Size / Points;
    private const string Library = "libfftw3f.so.3";

    private readonly Trace _sweep = Noise(1),
        _sky = Noise(2),
        _factor = Noise(3),
        _work = new(Size);
    private readonly Kernels _vector = KernelChoice.Fastest(),
        _scalar = new();
    private readonly Fft _vectorFft = KernelChoice.Fastest().CreateFft(Size),
        _scalarFft = new(Size);
    private nint _plan;

    [GlobalSetup(Target = nameof(FftwTransform))]
    public void PlanFftw()
    {
        const int Backward = 1,
            Measure = 0;
        nint input = FftwAllocate(Size),
            output = FftwAllocate(Size);
        _plan = FftwPlan(Size, input, output, Backward, Measure);
        // Planning overwrites the input.
        Marshal.Copy([.. _sweep.Re, .. _sweep.Im], 0, input, 2 * Points);
    }

    [Benchmark(Baseline = true)]
    public void FftwTransform() => FftwExecute(_plan);

    [Benchmark]
    public double Vector() => Average(_vector, _vectorFft);

    [Benchmark]
    public double Scalar() => Average(_scalar, _scalarFft);

    // Calibration, taper and the shift that brings the gate to bin 0 are one factor.
    private double Average(Kernels kernels, Fft fft)
    {
        kernels.SubtractMultiply(_sweep, _sky, 0, _factor, _work, Points);
        fft.ToRange(_work, Points);
        return kernels.Power(_work, GateBins);
    }

    private static Trace Noise(int seed)
    {
        var random = new Random(seed);
        float[] Samples() => [.. Enumerable.Range(0, Points).Select(_ => random.NextSingle() - 0.5f)];
        return new Trace(Samples(), Samples());
    }

    [DllImport(Library, EntryPoint = "fftwf_alloc_complex")]
    private static extern nint FftwAllocate(nint count);

    [DllImport(Library, EntryPoint = "fftwf_plan_dft_1d")]
    private static extern nint FftwPlan(int size, nint input, nint output, int sign, uint flags);

    [DllImport(Library, EntryPoint = "fftwf_execute")]
    private static extern void FftwExecute(nint plan);
}

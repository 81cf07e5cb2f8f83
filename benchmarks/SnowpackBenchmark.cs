using BenchmarkDotNet.Attributes;
using SnowRadar.Physics;
using SnowRadar.Physics.Retrievals;
using SnowRadar.Physics.Snowpacks;
using SnowRadar.Physics.Surfaces;

namespace SnowRadar.Benchmarks;

/// <summary>Four layers on frozen ground: one value with nothing kept from the last, and the fit of one scan.</summary>
[MemoryDiagnoser]
[InProcess]
[WarmupCount(10)]
[IterationCount(15)]
[IterationTime(200)]
public class SnowpackBenchmark
{
    private static readonly double[] FrequenciesGhz = [10.2, 13.3, 16.7];
    private static readonly double[] AnglesDeg = [30, 40, 50, 60];
    private static readonly bool[] AreHh = [false, true];

    private readonly PitLayer[] _pit =
    [
        new(0.1, 110, 6e-5, -15),
        new(0.25, 200, 1.2e-4, -10),
        new(0.25, 250, 2e-4, -6),
        new(0.2, 230, 3.3e-4, -2),
    ];
    private readonly RoughSurface _ground = SnowpackMatzler1998.Ground(new(4, -0.5), 0.002, 0.02);
    private readonly Observation[] _scan;

    public SnowpackBenchmark() =>
        _scan = [
            .. from freqGhz in FrequenciesGhz
            from angle in AnglesDeg
            let echo = new SnowpackMatzler1998(_pit, freqGhz).Sigma0(angle, _ground)
            from isHh in AreHh
            select new Observation(new(freqGhz, angle, isHh), Decibels.FromPower((isHh ? echo.Hh : echo.Vv).Sigma0), 0.5),
        ];

    [Benchmark]
    public (SnowpackEcho Vv, SnowpackEcho Hh) Value() => new SnowpackMatzler1998(_pit, 16.7).Sigma0(40, _ground);

    [Benchmark]
    public Sigma0Fit Fit() => Sigma0Fit.Snowpack(_scan, SharedErrors.Snowpack, new SnowpackQuestion { Pit = _pit });
}

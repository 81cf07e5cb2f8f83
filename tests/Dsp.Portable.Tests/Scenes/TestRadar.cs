using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using static SnowRadar.Dsp.Tests.Scenes.Samples;

namespace SnowRadar.Dsp.Tests.Scenes;

/// <summary>An imperfect radar over snow of known σ⁰. It is calibrated on a trihedral, whose echo has a closed form.</summary>
internal sealed record TestRadar
{
    public const double VvDb = -12,
        HhDb = -14,
        CrossDb = -25,
        Alpha = 0.7,
        ZetaDeg = 25;
    public const double TargetRangeM = 9,
        TargetEdgeM = 0.2;

    public FrequencyGrid Grid { get; init; } = FrequencyGrid.Between(9.5e9, 10e9, 201);
    public Channels Channels { get; init; } = Channels.Vv;
    public double HeightM { get; init; } = 10;
    public double SnowDepthM { get; init; } = 0.8;
    public double IncidenceDeg { get; init; } = 40;
    public double BeamwidthDeg { get; init; } = 6;
    public double CableM { get; init; } = 23.4;

    /// <summary>Extra cable in the H receiver alone, as a range.</summary>
    public double SkewM { get; init; } = 0.1;
    public Complex Crosstalk { get; init; } = new(0.05, 0.03);
    public double FeedThrough { get; init; } = 0.05;
    public double Noise { get; init; } = 3e-6;
    public Complex Drift { get; init; } = 1;
    public Random Random { get; init; } = new(1);

    public double RangeM => (HeightM - SnowDepthM) / Math.Cos(double.DegreesToRadians(IncidenceDeg));

    public Ground Surface(double aboveGroundM) =>
        Ground.Surface(HeightM - aboveGroundM, IncidenceDeg, BeamwidthDeg, Grid.RangeCellM / 3);

    public ScatterometerSetup Setup(int spots = 64, double gateDepthM = 0, bool separate = false) =>
        new(
            Grid,
            Channels,
            [new Band(Grid, Grid.StartHz, Grid.StopHz)],
            new GaussianBeam(new FrequencyTable(BeamwidthDeg)),
            HeightM,
            spots
        )
        {
            GateDepthM = gateDepthM,
            SeparateAntennas = separate,
            SnowPermittivity = 1,
        };

    public Scatterometer Calibrated(ScatterometerSetup setup = null, Sweep reference = null) =>
        Calibrate(new Scatterometer(setup ?? Setup()), reference);

    public Scatterometer Calibrate(Scatterometer radar, Sweep reference = null)
    {
        Assert.Equal(
            CalibrationStatus.Calibrated,
            radar.Calibrate(new Trihedral(TargetEdgeM), TargetRangeM, Target(), Sky(), reference)
        );
        return radar;
    }

    public Sweep Sky() => Measure((_, _) => 0, FeedThrough);

    public Sweep Loop() => Measure((p, i) => p is 0 or 3 ? 0.1 * Delay(1, Grid.FrequencyHz(i)) : 0, 0);

    public Sweep Target() => Measure((p, i) => p is 0 or 3 ? TargetEcho(Grid.FrequencyHz(i)) : 0, FeedThrough);

    public LookSweeps Look(int spots, Ground ground = null) => LookOf(Spots(ground ?? Surface(SnowDepthM)).Take(spots));

    public LookSweeps LookOf(IEnumerable<Complex[][]> scenes) =>
        new([.. scenes.Select(scene => Measure((p, i) => scene[p][i], FeedThrough * (1 + 0.01 * Random.Speckle())))])
        {
            IncidenceDeg = IncidenceDeg,
            Sky = Sky(),
        };

    /// <summary>Scattering matrices by frequency for one spot after another, each with speckle of its own.</summary>
    public IEnumerable<Complex[][]> Spots(Ground ground)
    {
        Complex[][] delays =
        [
            .. ground.RangesM.Select(range =>
                Enumerable.Range(0, Grid.Points).Select(i => Delay(range, Grid.FrequencyHz(i))).ToArray()
            ),
        ];
        (double vvSize, double crossSize) = (Math.Pow(10, VvDb / 20), Math.Pow(10, CrossDb / 20));
        Complex hhSize = Complex.FromPolarCoordinates(Math.Pow(10, HhDb / 20), double.DegreesToRadians(ZetaDeg));
        while (true)
        {
            Complex[][] scene = [.. Enumerable.Range(0, 4).Select(_ => new Complex[Grid.Points])];
            for (int layer = 0; layer < delays.Length; layer++)
            {
                Complex first = Random.Speckle(),
                    cross = Random.Speckle() * crossSize,
                    hh = hhSize * (Alpha * first + Math.Sqrt(1 - Alpha * Alpha) * Random.Speckle());
                ReadOnlySpan<Complex> matrix = [first * vvSize, cross, cross, hh];
                for (int p = 0; p < (Channels == Channels.Vv ? 1 : 4); p++)
                    AddScaled(scene[p], matrix[p] * Math.Sqrt(ground.Powers[layer]), delays[layer]);
            }
            yield return scene;
        }
    }

    private static Complex TargetEcho(double frequencyHz) =>
        TargetEdgeM
        * TargetEdgeM
        * frequencyHz
        / (Math.Sqrt(3) * LightSpeed * TargetRangeM * TargetRangeM)
        * Delay(TargetRangeM, frequencyHz);

    /// <summary>U = R·X·(S + feed-through)·X·T + noise.</summary>
    private Sweep Measure(Func<int, int, Complex> scene, Complex feedThrough)
    {
        var sweep = new Sweep(Grid, Channels);
        Complex c = Channels == Channels.All ? Crosstalk : 0;
        for (int p = 0; p < 4; p++)
        {
            if (!sweep.Has((Polarisation)p))
                continue;
            double cableM = CableM + (p >= 2 ? SkewM : 0);
            Complex step = Delay(cableM, Grid.StepHz);
            Complex gain =
                Drift
                * Delay(cableM, Grid.StartHz)
                * (p >= 2 ? new Complex(0.6, 0.3) : 1)
                * (p % 2 == 1 ? new Complex(0.2, -1.3) : 1);
            Trace trace = sweep[(Polarisation)p];
            for (int i = 0; i < Grid.Points; i++, gain *= step)
            {
                Complex mixed =
                    c == 0 ? scene(p, i) : scene(p, i) + c * (scene(p ^ 1, i) + scene(p ^ 2, i)) + c * c * scene(p ^ 3, i);
                Complex sample =
                    gain * (1 - 0.3 * i / Grid.Points) * (mixed + feedThrough * (p is 0 or 3 ? 1 : 0.1))
                    + Noise * Random.Speckle();
                (trace.Re[i], trace.Im[i]) = ((float)sample.Real, (float)sample.Imaginary);
            }
        }
        return sweep;
    }
}

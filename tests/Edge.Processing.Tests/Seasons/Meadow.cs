using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Simulation.Disks;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Scenes.Optics;
using SnowRadar.Simulation.Scenes.Packs;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing.Tests.Seasons;

/// <summary>A tower over the simulator's scene, whose scans a test lists one by one and then processes as an archive.</summary>
internal sealed class Meadow
{
    public static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private const double HeightM = 5,
        BeamDeg = 12,
        DensityKgM3 = 220;

    private readonly List<ArchivedLook> _looks = [];
    private readonly FrequencyGrid _grid;
    private readonly Scene _scene;
    private readonly Random _random = new(1);
    private readonly double _feedThrough;
    private Calibration _calibration;
    private double _hours;

    public Meadow(double startGhz = 5, double widthGhz = 0.8, bool hasLoop = true, double feedThrough = 0)
    {
        _feedThrough = feedThrough;
        _grid = FrequencyGrid.Between(startGhz * 1e9, (startGhz + widthGhz) * 1e9, 101);
        _scene = new Scene(Horns.Gaussian(BeamDeg, BeamDeg, 0), new Stand(HeightM), _grid, 1)
        {
            Channels = Channels.Vv,
            NoiseRms = 1e-5,
        };
        HasLoop = hasLoop;
        Calibrate();
    }

    public ProcessingSettings Settings { get; set; } =
        new(
            HeightM,
            new AntennaSettings(AntennaModel.Gaussian)
            {
                BeamwidthDeg =
                [
                    [0, BeamDeg],
                ],
            }
        )
        {
            Interferometry = true,
        };

    public double[] AnglesDeg { get; init; } = [35];

    public bool HasLoop { get; set; }

    /// <summary>What the cables have grown by, as a range.</summary>
    public double DriftM { get; set; }

    /// <summary>Other numbers are other spots, as after the mount has slipped.</summary>
    public int FirstSpot { get; set; }

    /// <summary>Spoils each look that is taken from now on.</summary>
    public Func<Look, Look> Tamper { get; set; } = look => look;

    public List<EventRecord> Events { get; } = [];

    public static Pack Snow(double waterMm, double wetness = 0) =>
        waterMm == 0
            ? Pack.Bare
            : new Pack([new Layer(waterMm / DensityKgM3, DensityKgM3 - 1000 * wetness) { Wetness = wetness, IsMixture = true }]);

    /// <param name="errorM">How much farther the sphere stands than is entered.</param>
    /// <param name="enteredM">The diameter that is entered; it is 0.3 m.</param>
    public void Calibrate(double errorM = 0, double enteredM = 0.3) =>
        _calibration = new(
            new(TargetShape.Sphere, enteredM, 9),
            Drifted(_scene.Sphere(0.3, 9 + errorM)),
            Drifted(_scene.Sky()),
            Loop()
        );

    public Meadow Scan(double waterMm, double afterHours = 6, double wetness = 0) =>
        Scan(_ => Snow(waterMm, wetness), afterHours);

    /// <param name="packAt">By incidence.</param>
    public Meadow Scan(Func<double, Pack> packAt, double afterHours = 6)
    {
        _hours += _looks.Count == 0 ? 0 : afterHours;
        string scan = $"scan-{_looks.Count}";
        foreach ((int index, double angleDeg) in AnglesDeg.Index())
        {
            Pack pack = packAt(angleDeg) with { Moment = _looks.Count };
            var look = new Look
            {
                IncidenceDeg = angleDeg,
                Spots = [.. Enumerable.Range(FirstSpot, 8).Select(spot => Drifted(_scene.Look(pack, angleDeg, spot)))],
                Sky = _scene.Sky(),
                Reference = Loop(),
                Stamp = new LookStamp
                {
                    Scan = scan,
                    Index = index,
                    Time = Start.AddHours(_hours),
                },
            };
            _looks.Add(new ArchivedLook(Tamper(look), _calibration, Settings.ToToml()));
        }

        return this;
    }

    public List<ResultRecord> Process()
    {
        List<LookOutput> outputs =
        [
            .. new Reprocessor(new CalibrationStore("/", new MemoryDisk()), Assert.Fail).Process(
                _looks,
                (output, _) => output,
                default
            ),
        ];
        Events.AddRange(outputs.SelectMany(output => output.Events));
        return [.. outputs.SelectMany(output => output.Results)];
    }

    private Sweep Loop()
    {
        var loop = new Sweep(_grid, Channels.Vv);
        Trace trace = loop[Polarisation.Vv];
        for (int i = 0; i < trace.Length; i++)
        {
            System.Numerics.Complex echo = 0.1 * Scene.Delay(1, _grid.FrequencyHz(i)) + 1e-6 * _random.NextDouble();
            (trace.Re[i], trace.Im[i]) = ((float)echo.Real, (float)echo.Imaginary);
        }

        return HasLoop ? Drifted(loop) : null;
    }

    private Sweep Drifted(Sweep sweep)
    {
        Trace trace = sweep[Polarisation.Vv];
        for (int i = 0; i < trace.Length; i++)
        {
            System.Numerics.Complex sample =
                new System.Numerics.Complex(trace.Re[i] + _feedThrough, trace.Im[i]) * Scene.Delay(DriftM, _grid.FrequencyHz(i));
            (trace.Re[i], trace.Im[i]) = ((float)sample.Real, (float)sample.Imaginary);
        }

        return sweep;
    }
}

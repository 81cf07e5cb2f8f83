using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Hosting;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Edge.Sensors;
using SnowRadar.Simulation.Analysers;
using SnowRadar.Simulation.Mounts;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Sensors;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Simulation;

/// <summary>
/// An emulator for every device in a node's settings, all at one site, behind wires that the real drivers open.
/// </summary>
public sealed class Bench
{
    private const double RotatorDegPerS = 30,
        ActuatorDegPerS = 3,
        LoadA = 0.45;

    // An instrument takes longer to start than its owner thinks.
    private const double BootShare = 1.2;

    private readonly NodeSettings _node;

    public Bench(NodeSettings node, TimeProvider time, int seed = 1)
        : this(node, time, seed, seed) { }

    /// <param name="groundSeed">Places the scatterers.</param>
    /// <param name="noiseSeed">Starts the analysers' noise.</param>
    public Bench(NodeSettings node, TimeProvider time, int groundSeed, int noiseSeed)
    {
        _node = node;
        Hardware = new BenchHardware(time);
        TrueTime = time.GetUtcNow;
        Site = new Site(time, groundSeed)
        {
            NoiseSeed = noiseSeed,
            Stand = node.Radars is [var first, ..] ? View.SeenFrom(first.Processing) : null,
            Reflector = node.Scan.Reference?.Pointing,
            DrivingTime = node.Scan.SpotPause > TimeSpan.Zero ? node.Scan.SpotPause : null,
        };
        Tilt = ShaftOf(node.Mount.Tilt, time);
        Azimuth = ShaftOf(node.Mount.Azimuth ?? new AxisSettings(0, 0), time);
        Site.TruePointing = () =>
            new Pointing(node.Mount.Tilt.FromDevice(Tilt.AngleDeg), node.Mount.Azimuth?.FromDevice(Azimuth.AngleDeg));
        AddMount(node.Mount, time);
        FrontEnds = [.. node.Radars.Select(radar => AddRadar(radar, time))];
        foreach (SensorSettings sensor in node.Sensors)
            AddSensor(sensor, time);
    }

    public BenchHardware Hardware { get; }

    public Site Site { get; }

    public Shaft Tilt { get; }

    public Shaft Azimuth { get; }

    /// <summary>In the order of the node's radars.</summary>
    public IReadOnlyList<FrontEnd> FrontEnds { get; }

    /// <summary>Puts the target up where it is asked to, but for the site's <see cref="Site.TargetFaults"/>.</summary>
    public ICalibrationCrew Crew => new BenchCrew(Site);

    public Func<double> SupplyV { get; set; } = () => 12.8;

    /// <summary>What GPS says.</summary>
    public Func<DateTimeOffset> TrueTime { get; set; }

    public static WireEmulator CreateAnalyser(
        AnalyserDriver driver,
        IPortSignal signal,
        TimeProvider time,
        int gpibAddress = 16
    ) =>
        driver switch
        {
            AnalyserDriver.Nanovna => new NanoVnaEmulator(signal, time),
            AnalyserDriver.NanovnaV2 or AnalyserDriver.Litevna => new NanoVnaV2Emulator(
                signal,
                time,
                driver == AnalyserDriver.Litevna
            ),
            AnalyserDriver.Librevna => new LibreVnaEmulator(signal, time),
            AnalyserDriver.Hp => new HpEmulator(signal, time, gpibAddress),
            _ => new ScpiEmulator(signal, time, Enum.Parse<ScpiModel>(driver.ToString())),
        };

    /// <summary>Calibrates, through the real drivers, the inclinometer and each radar with a target, if not yet done.</summary>
    public async Task CalibrateAsync(NodeDevices devices, CalibrationStore store, CancellationToken cancellation)
    {
        var inclinometer = new InclinometerCalibration(devices.Mount, store);
        if (inclinometer.Load() is not null)
            await inclinometer.RunAsync(TrueTime(), cancellation);
        foreach (
            (int index, RadarSettings radar) in _node
                .Radars.Index()
                .Where(radar => radar.Item.Target is not null && !store.HasAny(radar.Item.Name))
        )
        {
            CalibrationOutcome outcome = await CalibrationProcedure.RunCheckedAsync(
                _node,
                devices,
                index,
                Crew,
                isGroundBare: false,
                cancellation
            );
            store.Add(radar.Name, new DatedCalibration(outcome.Processor.Calibration, TrueTime()));
        }
    }

    public Task SetTargetAsync(bool isInPlace) => isInPlace ? new BenchCrew(Site).PlaceAsync(rangeM: null) : Crew.RemoveAsync();

    /// <returns>Null for a mount whose motors are on GPIO.</returns>
    internal static WireEmulator? CreateRotator(MountDriver driver, Shaft tilt, Shaft azimuth, TimeProvider time) =>
        driver switch
        {
            MountDriver.Gs232 => new Gs232Emulator(tilt, azimuth, time),
            MountDriver.Ptu => new PtuEmulator(tilt, azimuth, time),
            MountDriver.Rotctld => new RotctldEmulator(tilt, azimuth, time),
            _ => null,
        };

    /// <summary>An axis starts a third of the way along, so that nothing works without homing.</summary>
    private static Shaft ShaftOf(AxisSettings axis, TimeProvider time) =>
        new(
            time,
            Math.Round(axis.ToDevice((2 * axis.MinDeg + axis.MaxDeg) / 3), axis.MinDeg == axis.MaxDeg ? 9 : 0),
            axis.Actuator is null ? RotatorDegPerS : ActuatorDegPerS
        );

    private void AddMount(MountSettings mount, TimeProvider time)
    {
        if (mount.Tilt.Stepper is not null)
            MotorWiring.WireStepper(Hardware.Pins, mount.Tilt, Tilt, time, isTimeExact: time is VirtualTime);
        if (mount.Tilt.Actuator is not null)
            MotorWiring.WireActuator(Hardware.Pins, mount.Tilt, Tilt);
        if (mount.Azimuth?.Stepper is not null)
            MotorWiring.WireStepper(Hardware.Pins, mount.Azimuth, Azimuth, time, isTimeExact: time is VirtualTime);
        if (mount.Inclinometer is { } level)
            Hardware.Chips[level.Address] = new Lis3DhChip(() =>
                level.Sign * (Site.TruePointing().IncidenceDeg - level.OffsetDeg)
            )
            {
                OffsetG = (0.04, -0.03),
                Gain = (1.02, 0.985),
                NoiseG = 0.0016,
            };
        if (mount.Link is { } link && CreateRotator(mount.Driver, Tilt, Azimuth, time) is { } rotator)
            Hardware.Wired[link] = rotator;
    }

    private FrontEnd AddRadar(RadarSettings radar, TimeProvider time)
    {
        var frontEnd = new FrontEnd(radar, Site, Hardware.Pins);
        WireEmulator analyser = Hardware.Wired[radar.Analyser.Link] = CreateAnalyser(
            radar.Analyser.Driver,
            frontEnd,
            time,
            radar.Analyser.GpibAddress
        );
        if (radar.Analyser.PowerPin is not { } relay)
            return frontEnd;
        analyser.BootTime = BootShare * radar.Analyser.BootTime;
        analyser.SetPower(false);
        FollowRelay(null);
        Hardware.Pins.Watch(relay, FollowRelay);
        return frontEnd;

        void FollowRelay(bool? _) => analyser.SetPower(Hardware.Pins.Level(relay) != radar.Analyser.PowerActiveLow);
    }

    private void AddSensor(SensorSettings sensor, TimeProvider time)
    {
        string MilliC(double aboveAirC) => FormattableString.Invariant($"{1000 * (Site.Snow.AirTemperatureC + aboveAirC):0}\n");
        switch (sensor.Kind)
        {
            case SensorKind.Ina219:
                Hardware.Chips[sensor.Address] = new Ina219Chip(() => SupplyV(), LoadA * sensor.ShuntOhm);
                break;
            case SensorKind.Bme280:
                Hardware.Chips[sensor.Address] = new Bme280Chip(() => Site.Snow.AirTemperatureC + 10);
                break;
            case SensorKind.Gps:
                Hardware.Wired[sensor.Link!] = new GpsEmulator(time, () => TrueTime());
                break;
            default:
                Hardware.SystemFiles[sensor.Path] = () =>
                    sensor.Kind == SensorKind.Cpu
                        ? MilliC(35)
                        : $"72 01 4b 46 7f ff 0e 10 57 : crc=57 YES\n72 01 4b 46 7f ff 0e 10 57 t={MilliC(0)}";
                break;
        }
    }
}

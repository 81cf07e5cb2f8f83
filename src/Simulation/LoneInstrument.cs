using System.Text.Json;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Simulation.Analysers;
using SnowRadar.Simulation.Gpio;
using SnowRadar.Simulation.Mounts;
using SnowRadar.Simulation.Scenes;
using SnowRadar.Simulation.Sensors;
using SnowRadar.Simulation.Wires;

namespace SnowRadar.Simulation;

/// <summary>One emulator with no bench around it. An analyser looks at snow 5 m below, at 40°, with port 1 as V.</summary>
public static class LoneInstrument
{
    private const double RotatorDegPerS = 6;

    private static readonly OrderedDictionary<string, Func<TimeProvider, WireEmulator>> Makers = ListMakers();

    public static IReadOnlyList<string> Kinds => Makers.Keys;

    public static WireEmulator Create(string kind, TimeProvider time) => Makers[kind](time);

    /// <summary>Every driver's emulator under the driver's name, and then the variants that share a driver.</summary>
    private static OrderedDictionary<string, Func<TimeProvider, WireEmulator>> ListMakers()
    {
        OrderedDictionary<string, Func<TimeProvider, WireEmulator>> makers = [];
        foreach (AnalyserDriver driver in Enum.GetValues<AnalyserDriver>())
            makers[Word(driver)] = time => Bench.CreateAnalyser(driver, Snow(time), time);
        foreach (
            MountDriver driver in Enum.GetValues<MountDriver>().Where(driver => Rotator(driver, TimeProvider.System) is not null)
        )
            makers[Word(driver)] = time => Rotator(driver, time)!;
        makers["nanovna-h4"] = time => new NanoVnaEmulator(Snow(time), time, mostPoints: 401);
        makers["scpi"] = time => new ScpiEmulator(Snow(time), time);
        makers["gs232a"] = time => new Gs232Emulator(Axis(time), Axis(time), time) { Style = Gs232Style.A };
        makers["gps"] = time => new GpsEmulator(time, time.GetUtcNow);
        return makers;
    }

    private static string Word<T>(T driver)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(driver.ToString());

    private static WireEmulator? Rotator(MountDriver driver, TimeProvider time) =>
        Bench.CreateRotator(driver, Axis(time), Axis(time), time);

    private static Shaft Axis(TimeProvider time) => new(time, 0, RotatorDegPerS);

    private static FrontEnd Snow(TimeProvider time) =>
        new(
            new RadarSettings(
                "lone",
                FrequencyGrid.Between(1e6, 20e9, 201),
                new AnalyserSettings(AnalyserDriver.Pna, new TcpLink("", 0)),
                Channels
                    .All.Held()
                    .ToDictionary(each => each, each => new SParameter(each.ReceivesH() ? 2 : 1, each.TransmitsH() ? 2 : 1)),
                new ProcessingSettings(
                    5,
                    new AntennaSettings(AntennaModel.Gaussian)
                    {
                        BeamwidthDeg =
                        [
                            [0, 10],
                        ],
                    }
                )
            ),
            new Site(time, seed: 1),
            new SimulatedGpio()
        );
}

using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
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

    private static readonly OrderedDictionary<string, Func<TimeProvider, WireEmulator>> Makers = new()
    {
        ["nanovna"] = time => new NanoVnaEmulator(Snow(time), time),
        ["nanovna-h4"] = time => new NanoVnaEmulator(Snow(time), time, mostPoints: 401),
        ["nanovna-v2"] = time => new NanoVnaV2Emulator(Snow(time), time, isLite: false),
        ["litevna"] = time => new NanoVnaV2Emulator(Snow(time), time),
        ["scpi"] = time => new ScpiEmulator(Snow(time), time),
        ["copper-mountain"] = time => new ScpiEmulator(Snow(time), time, ScpiModel.CopperMountain),
        ["ena"] = time => new ScpiEmulator(Snow(time), time, ScpiModel.Ena),
        ["pna"] = time => new ScpiEmulator(Snow(time), time, ScpiModel.Pna),
        ["fieldfox"] = time => new ScpiEmulator(Snow(time), time, ScpiModel.Fieldfox),
        ["librevna"] = time => new LibreVnaEmulator(Snow(time), time),
        ["hp"] = time => new HpEmulator(Snow(time), time),
        ["gs232"] = time => new Gs232Emulator(Axis(time), Axis(time), time),
        ["gs232a"] = time => new Gs232Emulator(Axis(time), Axis(time), time) { Style = Gs232Style.A },
        ["rotctld"] = time => new RotctldEmulator(Axis(time), Axis(time), time),
        ["ptu"] = time => new PtuEmulator(Axis(time), Axis(time), time),
        ["gps"] = time => new GpsEmulator(time, time.GetUtcNow),
    };

    public static IReadOnlyList<string> Kinds => Makers.Keys;

    public static WireEmulator Create(string kind, TimeProvider time) => Makers[kind](time);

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

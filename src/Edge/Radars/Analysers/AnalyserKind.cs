using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;

namespace SnowRadar.Edge.Radars.Analysers;

/// <param name="grid">At the analyser's own ports.</param>
/// <param name="parameters">All that will be asked for.</param>
internal delegate IAnalyser AnalyserMaker(
    AnalyserSettings settings,
    FrequencyGrid grid,
    IReadOnlyList<SParameter> parameters,
    TimeProvider time
);

/// <summary>An analyser's registration. Its settings, its driver and what <c>init</c> writes for it follow from this.</summary>
/// <param name="UsualBand">One that the instrument covers, for settings to start from.</param>
/// <param name="UsualLink">Where it is likely to be found.</param>
internal sealed record AnalyserKind(
    AnalyserMaker Create,
    (string Name, double StartGhz, double StopGhz) UsualBand,
    LinkSettings UsualLink
)
{
    private const int ScpiPort = 5025;

    /// <summary>For an address that names none.</summary>
    public int TcpPort { get; init; } = (UsualLink as TcpLink)?.Port ?? ScpiPort;

    public bool SetsIfBandwidth { get; init; } = true;

    public bool AveragesPoints { get; init; }

    /// <summary>Far more than it should need, since cutting a computer's power while it starts can ruin its disk.</summary>
    public TimeSpan LongestBoot { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The amplifiers that it needs in its usual band, for settings to start from.</summary>
    public (int Transmit, int Receive) UsualGainsDb { get; init; }

    public bool IsOnGpib { get; init; }

    public static AnalyserKind Of(AnalyserDriver driver) =>
        driver switch
        {
            AnalyserDriver.Nanovna => new(
                (settings, grid, _, _) => new NanoVnaShell(settings, grid),
                ("L", 1.0, 1.4),
                Serial("nanovna")
            )
            {
                UsualGainsDb = (10, 20),
            },
            AnalyserDriver.NanovnaV2 => new(
                (settings, grid, _, _) => new NanoVnaV2(settings, grid),
                ("S", 2.4, 2.9),
                Serial("litevna")
            )
            {
                SetsIfBandwidth = false,
                AveragesPoints = true,
                UsualGainsDb = (0, 20),
            },
            AnalyserDriver.Litevna => Of(AnalyserDriver.NanovnaV2) with { UsualBand = ("C", 5.0, 5.8), UsualGainsDb = (15, 20) },
            AnalyserDriver.CopperMountain or AnalyserDriver.Ena or AnalyserDriver.Pna or AnalyserDriver.Fieldfox => new(
                (settings, grid, parameters, _) => new ScpiAnalyser(settings, grid, parameters, ScpiDialect.Of(driver)),
                ("Ku", 13.2, 14.0),
                new TcpLink("192.168.1.10", ScpiPort)
            )
            {
                LongestBoot = TimeSpan.FromMinutes(10),
                UsualGainsDb = (0, driver == AnalyserDriver.Fieldfox ? 10 : 0),
            },
            AnalyserDriver.Librevna => new(
                (settings, grid, _, time) => new LibreVna(settings, grid, time),
                ("C", 5.0, 5.8),
                new TcpLink("127.0.0.1", 19542)
            )
            {
                UsualGainsDb = (0, 10),
            },
            AnalyserDriver.Hp => new(
                (settings, grid, _, _) => new HpOverPrologix(settings, grid),
                ("X", 9.2, 10.0),
                Serial("gpib")
            )
            {
                TcpPort = 1234,
                IsOnGpib = true,
            },
            _ => throw new ArgumentOutOfRangeException(nameof(driver), driver, "This analyser is not registered."),
        };

    /// <summary>By the name that the udev rules give it.</summary>
    private static SerialLink Serial(string name) => new($"/dev/snowradar-{name}", 115_200);
}

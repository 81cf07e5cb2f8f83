using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Devices;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Radars.Analysers;

public enum AnalyserDriver
{
    Nanovna,
    NanovnaV2,
    Litevna,
    CopperMountain,
    Ena,
    Pna,
    Fieldfox,
    Librevna,
    Hp,
}

/// <summary>A radar's <c>[radar.analyser]</c> table.</summary>
public sealed record AnalyserSettings(AnalyserDriver Driver, LinkSettings Link)
{
    public double IfBandwidthHz { get; init; } = 1000;

    /// <summary>Null leaves the instrument's own setting.</summary>
    public double? PowerDbm { get; init; }

    public int GpibAddress { get; init; } = 16;

    public int? PowerPin { get; init; }

    public bool PowerActiveLow { get; init; }

    /// <summary>From the closing of the relay until the instrument answers.</summary>
    public TimeSpan BootTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Whether the instrument measures only S11 and S21.</summary>
    public bool HasOnePath => Driver is AnalyserDriver.Nanovna or AnalyserDriver.NanovnaV2 or AnalyserDriver.Litevna;

    internal static AnalyserSettings Read(SettingsTable table, DeviceSettings devices)
    {
        AnalyserDriver driver = table.Choice<AnalyserDriver>("driver");
        int port = driver switch
        {
            AnalyserDriver.Librevna => 19542,
            AnalyserDriver.Hp => 1234,
            _ => 5025,
        };
        var usual = new AnalyserSettings(driver, devices.Link(table, 115_200, port));
        return usual with
        {
            IfBandwidthHz = driver is AnalyserDriver.NanovnaV2 or AnalyserDriver.Litevna
                ? usual.IfBandwidthHz
                : table.Number("if_bandwidth_hz", 10, 1e6, "Hz", usual.IfBandwidthHz),
            PowerDbm = usual.HasOnePath ? null : table.OptionalNumber("power_dbm", -90, 20, "dBm"),
            GpibAddress =
                driver == AnalyserDriver.Hp
                    ? table.WholeNumber("gpib_address", 0, 30, fallback: usual.GpibAddress)
                    : usual.GpibAddress,
            PowerPin = devices.OptionalPin(table, "power_pin"),
            PowerActiveLow = table.Boolean("power_active_low", false),
            BootTime = table.Duration("boot_time", TimeSpan.Zero, TimeSpan.FromMinutes(5), usual.BootTime),
        };
    }

    /// <param name="grid">At the analyser's own ports.</param>
    /// <param name="parameters">All that will be asked for.</param>
    internal IAnalyser Create(FrequencyGrid grid, IReadOnlyList<SParameter> parameters, TimeProvider time) =>
        Driver switch
        {
            AnalyserDriver.Nanovna => new NanoVnaShell(this, grid),
            AnalyserDriver.NanovnaV2 or AnalyserDriver.Litevna => new NanoVnaV2(grid),
            AnalyserDriver.Librevna => new LibreVna(this, grid, time),
            AnalyserDriver.Hp => new HpOverPrologix(this, grid),
            _ => new ScpiAnalyser(this, grid, parameters, ScpiDialect.Of(Driver)),
        };

    /// <summary>Several times what a sweep should take, so that only a real fault runs into it.</summary>
    internal TimeSpan SweepAllowance(int points) => TimeSpan.FromSeconds(10 + points * (0.005 + 6 / IfBandwidthHz));
}

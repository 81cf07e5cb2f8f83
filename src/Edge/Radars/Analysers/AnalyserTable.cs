using SnowRadar.Edge.Devices;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Radars.Analysers;

/// <summary>Reads a radar's <c>[radar.analyser]</c>. A key that its instrument has no use for is left to be refused.</summary>
internal static class AnalyserTable
{
    public static AnalyserSettings Read(SettingsTable table, DeviceSettings devices)
    {
        AnalyserDriver driver = table.Choice<AnalyserDriver>("driver");
        var kind = AnalyserKind.Of(driver);
        var usual = new AnalyserSettings(driver, devices.Link(table, 115_200, kind.TcpPort));
        AnalyserSettings analyser = usual with
        {
            IfBandwidthHz = kind.SetsIfBandwidth
                ? table.Number("if_bandwidth_hz", 10, 1e6, "Hz", usual.IfBandwidthHz)
                : usual.IfBandwidthHz,
            PowerDbm = usual.HasOnePath ? null : table.OptionalNumber("power_dbm", -90, 20, "dBm"),
            PowerLevel = usual.HasOnePath ? table.OptionalWholeNumber("power_level", 0, 3) : null,
            PointAverages = kind.AveragesPoints ? table.WholeNumber("point_averages", 1, 80, fallback: 1) : 1,
            Averages = table.WholeNumber("averages", 1, 256, fallback: usual.Averages),
            Correction = !usual.HasOnePath && table.Boolean("correction", false),
            GpibAddress = kind.IsOnGpib
                ? table.WholeNumber("gpib_address", 0, 30, fallback: usual.GpibAddress)
                : usual.GpibAddress,
            PowerPin = devices.OptionalPin(table, "power_pin"),
            PowerActiveLow = table.Boolean("power_active_low", false),
            BootTime = table.Duration("boot_time", TimeSpan.Zero, TimeSpan.FromMinutes(5), usual.BootTime),
            KeepPowered = table.Boolean("keep_powered", false),
        };

        // The node does not feed its watchdog while it waits, and the shipped unit allows it half an hour.
        return analyser with
        {
            BootTimeout = table.OptionalDuration("boot_timeout", analyser.BootTime, TimeSpan.FromMinutes(20)),
        };
    }
}

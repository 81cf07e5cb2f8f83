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
        return usual with
        {
            IfBandwidthHz = kind.SetsIfBandwidth
                ? table.Number("if_bandwidth_hz", 10, 1e6, "Hz", usual.IfBandwidthHz)
                : usual.IfBandwidthHz,
            PowerDbm = usual.HasOnePath ? null : table.OptionalNumber("power_dbm", -90, 20, "dBm"),
            GpibAddress = kind.IsOnGpib
                ? table.WholeNumber("gpib_address", 0, 30, fallback: usual.GpibAddress)
                : usual.GpibAddress,
            PowerPin = devices.OptionalPin(table, "power_pin"),
            PowerActiveLow = table.Boolean("power_active_low", false),
            BootTime = table.Duration("boot_time", TimeSpan.Zero, TimeSpan.FromMinutes(5), usual.BootTime),
        };
    }
}

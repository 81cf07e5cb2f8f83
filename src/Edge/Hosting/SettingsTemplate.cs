using System.Text.Json;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Mounts.Rotators;
using SnowRadar.Edge.Radars.Analysers;
using SnowRadar.Formats.Settings;
using static System.FormattableString;

namespace SnowRadar.Edge.Hosting;

/// <summary>Commented settings to start from, for a choice of hardware.</summary>
public static class SettingsTemplate
{
    private const string Inclinometer = """
        [mount.inclinometer]       # a LIS3DH on the antenna: Z up at nadir, Y along the tilt axis
        address = 0x18
        offset_deg = 0
        """;

    private const string StepperTilt = """
        [mount.tilt]
        min_deg = 0                # the angle at the home switch
        max_deg = 125
        step_pin = 17
        direction_pin = 27
        enable_pin = 22
        home_pin = 5               # switches are normally closed, to ground
        limit_pin = 6
        steps_per_deg = 40         # of the antenna, with microsteps and gearing
        speed_deg_per_s = 20
        """;

    private const string StepperAzimuth = """
        [mount.azimuth]
        min_deg = -85
        max_deg = 85
        step_pin = 23
        direction_pin = 24
        enable_pin = 25
        home_pin = 16
        steps_per_deg = 40
        speed_deg_per_s = 20
        """;

    private const string ActuatorTilt = """
        [mount.tilt]
        min_deg = 0
        max_deg = 125
        raise_pin = 17             # the two inputs of the H-bridge
        lower_pin = 27
        """;

    /// <param name="isBench">Puts an emulator behind every device.</param>
    public static string For(string name, AnalyserDriver analyser, MountDriver mount, bool isBench)
    {
        bool isFixed = mount == MountDriver.Fixed;
        return $"""
            # A SnowRadar node. Every setting, with its unit and default, is in docs/node-settings.md.
            # Paths are relative to this file. Pins are GPIO numbers. Incidence is 0° at nadir and 90° at the horizon.
            version = 1

            [node]
            name = {SettingsFile.Quote(name)}
            # data = "/var/lib/snowradar/node"

            [site]
            height_m = 5.0             # of the antenna, above snow-free ground

            [schedule]
            interval = "1 h"           # or cron = "0 */3 * * *", in UTC; with neither, scans come only on demand

            [scan]
            incidence_deg = {(isFixed ? "40" : "[30, 40, 50]")}
            spots = 12                 # sweeps of different snow in each look
            azimuth_deg = [-80, 80]    # the spots are spread between these
            {(
                isFixed
                    ? ""
                    : "\n[scan.sky]                 # swept to measure the feed-through\nincidence_deg = 120\nevery = \"6 h\"\n"
            )}
            [mount]
            driver = "{Word(mount)}"
            {MountLines(mount)}

            {RadarLines(analyser)}

            [radar.antenna]
            beamwidth_deg = 12         # one-way, between the -3 dB points; σ⁰ depends on its square

            [radar.retrieval]
            {InterferometryLine(analyser)}

            [radar.calibration]        # what snowradar calibrate measures
            target = "sphere"
            diameter_m = 0.3048
            range_m = 5.0
            # incidence_deg = 60       # with these three, calibrate checks the aim and the bounce, and states its error
            # azimuth_deg = 0
            # second_range_m = 5.6

            [[sensor]]
            kind = "cpu"               # also "ina219", "bme280", "one-wire" and "gps"

            [mqtt]
            broker = "mqtt://127.0.0.1:1883"
            # password_file = "mqtt-password"
            {(isBench ? "\n[bench]                    # emulates every device; remove it to drive real ones\n" : "")}
            """;
    }

    private static string Word<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>Only analysers with one path are given switches, and so a loop.</summary>
    private static string InterferometryLine(AnalyserDriver driver) =>
        new AnalyserSettings(driver, AnalyserKind.Of(driver).UsualLink).HasOnePath
            ? "interferometry = true      # water equivalent from the phase; it needs the same spots at every scan"
            : "interferometry = false     # water equivalent from the phase; it needs a loop or another drift reference";

    private static string MountLines(MountDriver mount) =>
        mount switch
        {
            MountDriver.Fixed => $"incidence_deg = 40\n\n{StepperAzimuth}",
            MountDriver.Stepper => $"\n{StepperTilt}\n\n{StepperAzimuth}\n\n{Inclinometer}",
            MountDriver.Actuator => $"\n{ActuatorTilt}\n\n{StepperAzimuth}\n\n{Inclinometer}",
            _ => RotatorLines(RotatorKind.Of(mount)!),
        };

    private static string RotatorLines(RotatorKind rotator) =>
        Invariant(
            $"""
            {LinkLine(rotator.UsualLink)}

            [mount.tilt]               # incidence = offset_deg + sign × the controller's elevation
            min_deg = 0
            max_deg = 125
            offset_deg = {rotator.TiltOffsetDeg}
            sign = 1

            [mount.azimuth]
            min_deg = -85
            max_deg = 85
            offset_deg = {rotator.AzimuthOffsetDeg}
            """
        );

    private static string LinkLine(LinkSettings link) => $"{(link is TcpLink ? "tcp" : "serial")} = \"{link}\"";

    private static string RadarLines(AnalyserDriver driver)
    {
        var kind = AnalyserKind.Of(driver);
        var usual = new AnalyserSettings(driver, kind.UsualLink);
        string gpib = kind.IsOnGpib ? Invariant($"\ngpib_address = {usual.GpibAddress}") : "";
        string switches = usual.HasOnePath
            ? "\n\n[radar.switches]           # high selects H, or the loop\ntransmit_pin = 20\nreceive_pin = 21\nloop_pin = 26"
            : "";
        return Invariant(
            $"""
            [[radar]]
            name = "{kind.UsualBand.Name}"
            start_ghz = {kind.UsualBand.StartGhz:0.0##}            # nothing is sent outside these; check what you may transmit
            stop_ghz = {kind.UsualBand.StopGhz:0.0##}
            points = 201
            polarisations = ["vv", "vh", "hv", "hh"]

            [radar.analyser]
            driver = "{Word(driver)}"
            {LinkLine(usual.Link)}{gpib}
            # averages = 4             # sweeps in each one that is kept: 6 dB less noise, in four times the time
            # power_pin = 12           # a relay, to recover from a hang{switches}

            [radar.chain]              # what snowradar plan reckons with; put in your own parts' figures
            transmit_gain_db = {kind.UsualGainsDb.Transmit}
            receive_gain_db = {kind.UsualGainsDb.Receive}{(usual.HasOnePath ? "\nisolation_db = 40" : "")}
            """
        );
    }
}

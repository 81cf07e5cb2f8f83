using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts.Motors;
using SnowRadar.Edge.Mounts.Rotators;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Mounts;

public enum MountDriver
{
    Fixed,
    Stepper,
    Actuator,
    Gs232,
    Ptu,
    Rotctld,
}

/// <summary>One axis: its soft limits, and how it is mounted. The angle is offset + sign × what the device calls it.</summary>
public sealed record AxisSettings(double MinDeg, double MaxDeg, double OffsetDeg = 0, int Sign = 1)
{
    public StepperSettings? Stepper { get; init; }

    public ActuatorSettings? Actuator { get; init; }

    public bool Allows(double angleDeg) => angleDeg >= MinDeg && angleDeg <= MaxDeg;

    public double ToDevice(double angleDeg) => Sign * (angleDeg - OffsetDeg);

    public double FromDevice(double deviceDeg) => OffsetDeg + Sign * deviceDeg;

    /// <summary>The nearest whole number of the device's steps that lies within the limits.</summary>
    internal long ToSteps(double deviceDeg, double stepsPerDeg)
    {
        long steps = (long)Math.Round(deviceDeg * stepsPerDeg);
        return Allows(Math.Round(FromDevice(steps / stepsPerDeg), 9))
            ? steps
            : steps - Math.Sign(steps - deviceDeg * stepsPerDeg);
    }

    internal static int ReadSign(SettingsTable table) =>
        table.WholeNumber("sign", -1, 1, fallback: 1) is not 0 and int sign
            ? sign
            : throw table.Error("sign", "sign must be 1 or -1.");
}

/// <summary>An accelerometer on the antenna. The incidence is offset + sign × its angle about its Y axis, 0 with Z up.</summary>
public sealed record InclinometerSettings(I2cAddress Address, double OffsetDeg = 0, int Sign = 1);

/// <summary>The <c>[mount]</c> table.</summary>
/// <param name="Azimuth">Null if the mount only tilts.</param>
public sealed record MountSettings(MountDriver Driver, AxisSettings Tilt, AxisSettings? Azimuth = null)
{
    public LinkSettings? Link { get; init; }

    public InclinometerSettings? Inclinometer { get; init; }

    /// <summary>How far the inclinometer, or a rotator's own reading, may be from the command.</summary>
    public double ToleranceDeg { get; init; } = 1;

    /// <summary>For the antenna to stop swinging.</summary>
    public TimeSpan Settle { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Null stays wherever the last look was.</summary>
    public Pointing? Park { get; init; }

    public bool CanReach(Pointing pointing) =>
        Tilt.Allows(pointing.IncidenceDeg) && (pointing.AzimuthDeg is not { } azimuth || Azimuth?.Allows(azimuth) == true);

    internal static MountSettings Read(SettingsTable table, DeviceSettings devices)
    {
        MountDriver driver = table.Choice<MountDriver>("driver");
        SettingsTable azimuth = table.Table("azimuth"),
            level = table.Table("inclinometer");
        double? fixedDeg = driver == MountDriver.Fixed ? table.Number("incidence_deg", 0, 85, "degrees") : null;
        var usual = new MountSettings(
            driver,
            fixedDeg is { } angle ? new AxisSettings(angle, angle) : ReadAxis(table.Table("tilt"), driver, devices),
            azimuth.Keys.Count == 0
                ? null
                : ReadAxis(azimuth, driver is MountDriver.Fixed or MountDriver.Actuator ? MountDriver.Stepper : driver, devices)
        );
        MountSettings mount = usual with
        {
            Link = RotatorKind.Of(driver) is { } rotator ? devices.Link(table, RotatorKind.UsualBaud, rotator.TcpPort) : null,
            Inclinometer = table.Has("inclinometer")
                ? new InclinometerSettings(
                    devices.I2c(level, 0x18),
                    level.Number("offset_deg", -360, 360, "degrees", 0),
                    AxisSettings.ReadSign(level)
                )
                : null,
            ToleranceDeg = table.Number("tolerance_deg", 0.05, 10, "degrees", usual.ToleranceDeg),
            Settle = table.Duration("settle", TimeSpan.Zero, TimeSpan.FromMinutes(1), usual.Settle),
            Park = usual.ReadPointing(table.Table("park")),
        };
        return driver == MountDriver.Actuator && mount.Inclinometer is null
            ? throw table.Error("an actuator needs a [mount.inclinometer] to know its angle.")
            : mount;
    }

    /// <summary>
    /// A table's <c>incidence_deg</c> and <c>azimuth_deg</c>, which must be within reach; null if it has neither.
    /// </summary>
    internal Pointing? ReadPointing(SettingsTable table) =>
        Pointing.Read(table) is { } pointing ? Require(pointing, table) : null;

    internal Pointing Require(Pointing pointing, SettingsTable table) =>
        CanReach(pointing)
            ? pointing
            : throw table.Error(
                Tilt.Allows(pointing.IncidenceDeg) ? "azimuth_deg" : "incidence_deg",
                $"{pointing} is outside the limits of [mount.tilt] or [mount.azimuth]."
            );

    private static AxisSettings ReadAxis(SettingsTable table, MountDriver driver, DeviceSettings devices)
    {
        var axis = new AxisSettings(table.Number("min_deg", -360, 450, "degrees"), table.Number("max_deg", -360, 450, "degrees"));
        if (axis.MaxDeg <= axis.MinDeg)
            throw table.Error("max_deg", "max_deg must be above min_deg.");
        if (driver == MountDriver.Actuator)
            return axis with { Actuator = ActuatorSettings.Read(table, devices) };
        if (driver != MountDriver.Stepper)
            return axis with
            {
                OffsetDeg = table.Number("offset_deg", -450, 450, "degrees", 0),
                Sign = AxisSettings.ReadSign(table),
            };

        // A stepper counts from its home switch, which marks one end of its travel.
        bool isHomeAtMax = table.Choice("home", ["min", "max"], "min") == "max";
        return axis with
        {
            OffsetDeg = isHomeAtMax ? axis.MaxDeg : axis.MinDeg,
            Sign = isHomeAtMax ? -1 : 1,
            Stepper = StepperSettings.Read(table, devices),
        };
    }
}

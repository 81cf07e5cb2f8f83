using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Devices;
using SnowRadar.Edge.Mounts;
using SnowRadar.Edge.Radars;
using SnowRadar.Edge.Scanning;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Edge.Sensors;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

/// <summary>What a node is made of and what it does. Its link to the broker is not its business, and is read elsewhere.</summary>
public sealed record NodeSettings(
    string Name,
    string DataFolder,
    MountSettings Mount,
    IReadOnlyList<RadarSettings> Radars,
    ScanSettings Scan
)
{
    /// <summary>Null scans only on demand.</summary>
    public Cadence? Cadence { get; init; }

    public TimeSpan HealthInterval { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>For a computer with a battery clock and no network time.</summary>
    public bool TrustClock { get; init; }

    public double? LatitudeDeg { get; init; }
    public double? LongitudeDeg { get; init; }

    public IReadOnlyList<SensorSettings> Sensors { get; init; } = [];

    public LimitSettings Limits { get; init; } = new();

    public ArchiveSettings Archive { get; init; } = new();

    public GpioSettings Gpio { get; init; } = new();

    /// <summary>The file that these were read from, which settings from afar are laid over.</summary>
    internal SettingsTable? Source { get; init; }

    public static NodeSettings Read(SettingsTable root)
    {
        SettingsTable node = root.Table("node"),
            site = root.Table("site");
        string name = node.Text("name");
        if (!NodeName.IsValid(name))
            throw node.Error("name", $"name must be {NodeName.Rule}.");

        var devices = new DeviceSettings();
        var mount = MountSettings.Read(root.Table("mount"), devices);
        List<SensorSettings> sensors = [.. root.Tables("sensor").Select(table => SensorSettings.Read(table, devices))];
        var usual = new NodeSettings(
            name,
            node.Path("data", Formats.Files.DataFolder.Usual(name)),
            mount,
            ReadRadars(root, mount, devices),
            ScanSettings.Read(root.Table("scan"), mount)
        );
        return usual with
        {
            Source = root,
            Cadence = ReadCadence(root.Table("schedule")),
            HealthInterval = node.Duration(
                "health_interval",
                TimeSpan.FromSeconds(1),
                TimeSpan.FromDays(1),
                usual.HealthInterval
            ),
            TrustClock = node.Boolean("trust_clock", false),
            LatitudeDeg = site.OptionalNumber("latitude_deg", -90, 90, "degrees"),
            LongitudeDeg = site.OptionalNumber("longitude_deg", -180, 180, "degrees"),
            Sensors = sensors,
            Limits = LimitSettings.Read(root.Table("limits"), sensors),
            Archive = ArchiveSettings.Read(root.Table("archive")),
            Gpio = GpioSettings.Read(root.Table("gpio")),
        };
    }

    /// <summary>These with what was sent from afar laid over them, as the node has them. Nothing is written.</summary>
    /// <returns>The same instance if nothing that was sent differs.</returns>
    /// <exception cref="Formats.InputException">What was sent does not fit these settings.</exception>
    public NodeSettings WithSent(IDisk disk) =>
        Source is not null && new SentSettingsFile(DataFolder, disk).Read(out _) is { } kept
            ? ChangeableSettings.Revive(kept.OnTrial ?? kept.Good, kept.Own, this).Apply()
            : this;

    private static List<RadarSettings> ReadRadars(SettingsTable root, MountSettings mount, DeviceSettings devices)
    {
        List<RadarSettings> radars = [];
        foreach (SettingsTable table in root.Tables("radar"))
        {
            var radar = RadarTable.Read(root, table, devices);
            if (radars.Exists(other => other.Name.Equals(radar.Name, StringComparison.OrdinalIgnoreCase)))
                throw table.Error("name", "another radar has the same name.");
            if (radar.TargetPointing is { } pointing)
                mount.Require(pointing, table.Table("calibration"));
            if (radar.SecondPlace?.Pointing is { } second && !mount.CanReach(second))
                throw table
                    .Table("calibration")
                    .Error("second_incidence_deg", $"{second} is outside the limits of [mount.tilt].");
            if (root.Table("scan").Has("reference") && radar is { Switches.LoopPin: null, Processing.ReflectorRangeM: null })
                throw table.Error(
                    "with [scan.reference], a radar needs reflector_range_m under [radar.drift], "
                        + "or it would follow its own feed-through."
                );
            radars.Add(radar);
        }
        return radars.Count > 0 ? radars : throw root.Error("a node needs at least one [[radar]].");
    }

    private static Cadence? ReadCadence(SettingsTable table)
    {
        (TimeSpan? interval, string? cron) = (
            table.OptionalDuration("interval", Cadence.Shortest, Cadence.Longest),
            table.OptionalText("cron")
        );
        if (cron is null)
            return interval is { } every ? Cadence.Every(every) : null;
        if (interval is not null)
            throw table.Error("cron", "give either interval or cron, not both.");
        return Cadence.TryCreate(null, cron, out Cadence? cadence, out string problem)
            ? cadence
            : throw table.Error("cron", problem);
    }
}

using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;
using SnowRadar.Edge.Reporting;
using SnowRadar.Edge.Scanning;
using SnowRadar.Edge.Scheduling;
using SnowRadar.Edge.Sensors;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

/// <summary>Gathers how the node is doing into one record, at a steady interval that no clock step can upset.</summary>
internal sealed class HealthReporter(
    NodeSettings settings,
    NodeHost host,
    Journal journal,
    SensorWatch sensors,
    IReadOnlyList<RadarSession> radars,
    ArchiveWriter archive,
    Scheduler scheduler,
    SettingsInForce inForce
)
{
    // So that a station which was replaced learns them too.
    private static readonly TimeSpan SettingsRepeatedAfter = TimeSpan.FromDays(1);

    private long? _sentAt;
    private (string? Toml, long At) _settingsSent;

    public static string Version { get; } = typeof(Node).Assembly.GetName().Version!.ToString(3);

    public int? FailedLooks { get; set; }

    public TimeSpan TimeUntilDue =>
        _sentAt is { } sent ? settings.HealthInterval - host.Time.GetElapsedTime(sent) : TimeSpan.Zero;

    public void Send(string state, DateTimeOffset? lastScan, DateTimeOffset? nextScan)
    {
        _sentAt = host.Time.GetTimestamp();
        string? toml = inForce.Toml;
        bool tellsSettings = toml != _settingsSent.Toml || host.Time.GetElapsedTime(_settingsSent.At) >= SettingsRepeatedAfter;
        if (tellsSettings)
            _settingsSent = (toml, _sentAt.Value);
        Readings readings = sensors.Readings;
        Dictionary<string, double> temperaturesC = new(readings.ProbeTemperaturesC);
        foreach (RadarSession radar in radars.Where(radar => radar.Device.TemperatureC is not null))
            temperaturesC[radar.Device.Name] = radar.Device.TemperatureC!.Value;
        HealthRecord health = journal.Stamp(
            new HealthRecord
            {
                Id = "",
                State = state,
                Version = Version,
                LastScanTime = lastScan,
                NextScanTime = nextScan,
                ScanDueTime = nextScan is null ? null : scheduler.DueAfter(lastScan),
                Schedule = scheduler.Cadence?.ToString() ?? "on demand",
                SettingsId = toml is null ? null : Fingerprint.Of(toml),
                SettingsSource = inForce.Source,
                Settings = tellsSettings ? toml : null,
                FailedLooks = FailedLooks,
                HealthIntervalS = settings.HealthInterval.TotalSeconds,
                SupplyV = readings.SupplyV,
                SupplyA = readings.SupplyA,
                SupplyLowV = settings.Limits.SupplyLowV,
                EnclosureTemperatureC = readings.EnclosureTemperatureC,
                EnclosureHumidityPercent = readings.EnclosureHumidityPercent,
                PressureHpa = readings.PressureHpa,
                CpuTemperatureC = readings.CpuTemperatureC,
                TemperaturesC = temperaturesC.Count > 0 ? temperaturesC : null,
                DiskFreeBytes = FreeBytes(),
                ArchiveBytes = archive.Bytes,
                Backlog = journal.Backlog,
                Errors = journal.Errors.Count > 0 ? new Dictionary<string, long>(journal.Errors) : null,
                CalibrationDriftDb = radars.Select(radar => radar.DriftDb).MaxBy(drift => Math.Abs(drift ?? 0)) is { } driftDb
                    ? Math.Round(driftDb, 2)
                    : null,
                LatitudeDeg = readings.LatitudeDeg ?? settings.LatitudeDeg,
                LongitudeDeg = readings.LongitudeDeg ?? settings.LongitudeDeg,
            }
        );
        TimeSpan? age = health.Flags.Contains(Flag.ClockUnset) ? null : health.Time - radars.Min(radar => radar.CalibrationTime);
        journal.Commit(
            journal.WithDelivery(health) with
            {
                CalibrationAgeDays = age is { TotalDays: var days } ? Math.Round(days, 2) : null,
            }
        );
    }

    private long? FreeBytes()
    {
        try
        {
            return host.Disk.FreeBytes(settings.DataFolder);
        }
        catch (IOException)
        {
            return null;
        }
    }
}

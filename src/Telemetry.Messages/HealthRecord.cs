namespace SnowRadar.Telemetry.Messages;

/// <summary>How a node is doing. A reading that it has no sensor for is absent.</summary>
public sealed record HealthRecord : NodeRecord
{
    [Field("What the node is doing.", Name = "state", IsHeadline = true)]
    public required string State { get; init; }

    [Field("The program's version.")]
    public string? Version { get; init; }

    [Field("The time of the last scan.")]
    public DateTimeOffset? LastScanTime { get; init; }

    [Field("When the next scan is due.")]
    public DateTimeOffset? NextScanTime { get; init; }

    [Field("The first slot that is still owed a result. It lies in the past while scans are skipped or fail.")]
    public DateTimeOffset? ScanDueTime { get; init; }

    [Field("The schedule in force, in words.")]
    public string? Schedule { get; init; }

    [Field("A hash of the settings that can be changed from afar.")]
    public string? SettingsId { get; init; }

    [Field("Where those come from: file, sent, or on_trial until they have given a scan.")]
    public string? SettingsSource { get; init; }

    [Field("Those settings as TOML. Only after a start or a change, and then once a day.")]
    public string? Settings { get; init; }

    [Field("The looks of the last scan that gave no result, counting each radar's.")]
    public int? FailedLooks { get; init; }

    [Field("s", "How often health is sent, so that the station can tell silence.")]
    public double? HealthIntervalS { get; init; }

    [Field("V", "The supply voltage.", Name = "supply", Averaging = Averaging.Least, IsHeadline = true, Metric = "supply_volts")]
    public double? SupplyV { get; init; }

    [Field("A", "The supply current, negative while charging.")]
    public double? SupplyA { get; init; }

    [Field("V", "The voltage below which the node stops scanning.")]
    public double? SupplyLowV { get; init; }

    [Field(
        "°C",
        "The enclosure's temperature.",
        Name = "enclosure",
        Averaging = Averaging.Mean,
        IsHeadline = true,
        Metric = "enclosure_celsius"
    )]
    public double? EnclosureTemperatureC { get; init; }

    [Field("%", "The relative humidity in the enclosure.", Name = "humidity", Averaging = Averaging.Mean)]
    public double? EnclosureHumidityPercent { get; init; }

    [Field("hPa", "The air pressure.")]
    public double? PressureHpa { get; init; }

    [Field("°C", "The processor's temperature.", Name = "CPU", Averaging = Averaging.Mean)]
    public double? CpuTemperatureC { get; init; }

    [Field("°C", "By the name of each probe or analyser.")]
    public IReadOnlyDictionary<string, double>? TemperaturesC { get; init; }

    [Field("bytes", "Free space on the node.", Name = "free disk", Averaging = Averaging.Least, Metric = "disk_free_bytes")]
    public long? DiskFreeBytes { get; init; }

    [Field("bytes", "The size of the raw archive.")]
    public long? ArchiveBytes { get; init; }

    [Field(
        "records",
        "Records that wait on the node.",
        Name = "backlog",
        Averaging = Averaging.Greatest,
        IsHeadline = true,
        Metric = "backlog_records"
    )]
    public long? Backlog { get; init; }

    [Field("records", "Those of the backlog that the station refused.")]
    public long? RefusedRecords { get; init; }

    [Field("s", "How long records are gathered before they are sent, in low-bandwidth mode.")]
    public double? BatchIntervalS { get; init; }

    [Field("When the node's client certificate, or its private CA, expires.")]
    public DateTimeOffset? CertificateExpiryTime { get; init; }

    [Field("Faults since the start, by device.")]
    public IReadOnlyDictionary<string, long>? Errors { get; init; }

    [Field("days", "The age of the oldest radar's calibration.")]
    public double? CalibrationAgeDays { get; init; }

    /// <summary>The largest, over all radars.</summary>
    [Field(
        "dB",
        "The change of gain since calibration.",
        Name = "calibration drift",
        Averaging = Averaging.Mean,
        IsHeadline = true,
        Metric = "calibration_drift_decibels"
    )]
    public double? CalibrationDriftDb { get; init; }

    [Field("°", "North of the equator.", CfName = "latitude")]
    public double? LatitudeDeg { get; init; }

    [Field("°", "East of Greenwich.", CfName = "longitude")]
    public double? LongitudeDeg { get; init; }
}

namespace SnowRadar.Telemetry.Messages;

/// <summary>How a node is doing. A reading that it has no sensor for is absent.</summary>
public sealed record HealthRecord : NodeRecord
{
    public required string State { get; init; }

    public string? Version { get; init; }

    public DateTimeOffset? LastScanTime { get; init; }
    public DateTimeOffset? NextScanTime { get; init; }

    /// <summary>The looks of the last scan that gave no result, counting each radar's.</summary>
    public int? FailedLooks { get; init; }

    /// <summary>How often health is sent, so that the station can tell silence.</summary>
    public double? HealthIntervalS { get; init; }

    public double? SupplyV { get; init; }
    public double? SupplyA { get; init; }

    /// <summary>The voltage below which the node stops scanning.</summary>
    public double? SupplyLowV { get; init; }

    public double? EnclosureTemperatureC { get; init; }
    public double? EnclosureHumidityPercent { get; init; }
    public double? PressureHpa { get; init; }
    public double? CpuTemperatureC { get; init; }

    /// <summary>By the name of each probe or analyser.</summary>
    public IReadOnlyDictionary<string, double>? TemperaturesC { get; init; }

    public long? DiskFreeBytes { get; init; }
    public long? ArchiveBytes { get; init; }

    /// <summary>Records that wait in the outbox.</summary>
    public long? Backlog { get; init; }

    /// <summary>Faults since the start, by device.</summary>
    public IReadOnlyDictionary<string, long>? Errors { get; init; }

    /// <summary>Of the oldest radar's calibration.</summary>
    public double? CalibrationAgeDays { get; init; }

    /// <summary>The largest gain change since calibration, over all radars.</summary>
    public double? CalibrationDriftDb { get; init; }

    public double? LatitudeDeg { get; init; }
    public double? LongitudeDeg { get; init; }
}

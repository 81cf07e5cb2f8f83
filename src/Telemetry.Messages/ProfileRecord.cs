namespace SnowRadar.Telemetry.Messages;

/// <summary>The echo of one look against range: one column of an echogram.</summary>
public sealed record ProfileRecord : NodeRecord
{
    public string? Scan { get; init; }

    public string? Radar { get; init; }

    public required double IncidenceDeg { get; init; }

    public required string Polarisation { get; init; }

    /// <summary>The range of the first level, along boresight.</summary>
    public required double StartM { get; init; }

    public required double StepM { get; init; }

    /// <summary>σ⁰ contributed by each range cell, rounded to 0.1 dB.</summary>
    public required float[] LevelsDb { get; init; }

    /// <summary>The tracked surface.</summary>
    public double? RangeM { get; init; }

    public double? GateStartM { get; init; }
    public double? GateStopM { get; init; }
}

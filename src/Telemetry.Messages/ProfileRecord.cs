namespace SnowRadar.Telemetry.Messages;

/// <summary>The echo of one look against range: one column of an echogram.</summary>
public sealed record ProfileRecord : NodeRecord
{
    [Field("The scan that the look belongs to.")]
    public string? Scan { get; init; }

    [Field("The radar's name.")]
    public string? Radar { get; init; }

    [Field("°", "As commanded; 0 is nadir.", CfName = "angle_of_incidence")]
    public required double IncidenceDeg { get; init; }

    [Field("vv, hh, vh or hv.")]
    public required string Polarisation { get; init; }

    [Field("m", "The range of the first level, along boresight.")]
    public required double StartM { get; init; }

    [Field("m", "The range from one level to the next.")]
    public required double StepM { get; init; }

    [Field("dB", "σ⁰ contributed by each range cell, rounded to 0.1 dB.")]
    public required float[] LevelsDb { get; init; }

    [Field("m", "The tracked surface.", Name = "tracked surface", Averaging = Averaging.Mean)]
    public double? RangeM { get; init; }

    [Field("m", "The range at which the gate opens.")]
    public double? GateStartM { get; init; }

    [Field("m", "The range at which the gate closes.")]
    public double? GateStopM { get; init; }

    [Field("When reprocess published it, in place of the look's earlier profile.")]
    public DateTimeOffset? Revised { get; init; }
}

namespace SnowRadar.Telemetry.Messages;

/// <summary>Which archived looks a node computes again, and with what. What is absent stays as it was archived.</summary>
public sealed record Reprocessing
{
    public const string Newest = "newest";

    /// <summary>Inclusive.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Inclusive.</summary>
    public DateTimeOffset? To { get; init; }

    public string? Radar { get; init; }

    /// <summary><see cref="Newest"/>, or the name of a file among the radar's calibrations on the node.</summary>
    public string? Calibration { get; init; }

    /// <summary>Takes the node's present gate, bands, retrievals, site and antenna.</summary>
    public bool? SettingsInForce { get; init; }

    /// <summary>Takes the calibration target from the node's settings.</summary>
    public bool? CorrectTarget { get; init; }

    /// <summary>The target's true size: a sphere's diameter, a trihedral's edge or a plate's side.</summary>
    public double? TargetSizeM { get; init; }

    public double? TargetRangeM { get; init; }

    internal string? FindFault() =>
        this switch
        {
            _ when From > To => "The span of time ends before it begins.",
            { Radar.Length: > 200 } or { Calibration.Length: > 200 } =>
                "A radar's or a calibration's name has at most 200 characters.",
            { TargetSizeM: not (null or (>= 0.001 and <= 5)) } => "The target's size must be from 0.001 to 5 m.",
            { TargetRangeM: not (null or (>= 0.1 and <= 1000)) } => "The target's range must be from 0.1 to 1000 m.",
            _ => null,
        };
}

namespace SnowRadar.Simulation.Scenes;

/// <summary>What a crew gets wrong each time that it puts a calibration target up.</summary>
public sealed record TargetFaults
{
    /// <summary>From boresight, in a direction that the seed and the place decide.</summary>
    public double OffDeg { get; init; }

    /// <summary>The range in the settings over the true one.</summary>
    public double RangeRatio { get; init; } = 1;

    /// <summary>The part of the support's echo that goes when the target does, as when foam springs back. Null has none.</summary>
    public double? SupportDbsm { get; init; }
}

using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Calibrating;

/// <summary>A calibration with what its checks found.</summary>
/// <param name="Processor">Holds the calibration, its findings and its quality.</param>
/// <param name="Weaknesses">Reasons not to use it.</param>
/// <param name="Warnings">Settings that the checks contradict, and checks that could not be made.</param>
public sealed record CalibrationOutcome(
    RadarProcessor Processor,
    IReadOnlyList<string> Weaknesses,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>How far from the pointing in the settings the beam's peak lay on the target.</summary>
    public double? OffAimDeg { get; init; }

    /// <summary>The widths that the settings give, at the middle of the sweep.</summary>
    public (double EPlaneDeg, double HPlaneDeg)? SetWidths { get; init; }

    public GroundSurvey? Survey { get; init; }
}

/// <summary>What bare ground showed, by a calibration with the target's range as it was entered.</summary>
/// <param name="HeightM">The antenna's height, if that range is right.</param>
/// <param name="RangeExcessM">How much too long that range is, if the height in the settings is right.</param>
/// <param name="RangeErrorM">Half the 90% interval of either.</param>
/// <param name="SlopeErrorDeg">Likewise.</param>
public sealed record GroundSurvey(double HeightM, double RangeExcessM, double RangeErrorM, double SlopeDeg, double SlopeErrorDeg);

using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Archive;

/// <summary>A raw look, with what was in force when it was taken.</summary>
/// <param name="Look">The sweeps and their stamp.</param>
/// <param name="Calibration">Null if the radar had none yet.</param>
/// <param name="Settings">The radar's processing settings, as TOML.</param>
public sealed record ArchivedLook(Look Look, Calibration? Calibration, string? Settings)
{
    /// <summary>The radar had a calibration, but the archive's copy is damaged. Another might give other numbers.</summary>
    public bool IsCalibrationLost { get; init; }
}

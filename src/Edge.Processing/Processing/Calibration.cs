using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>The raw sweeps of a calibration. They are kept raw so that they can be processed again.</summary>
/// <param name="Target">What was measured.</param>
/// <param name="Echo">The sweep with the target in place.</param>
/// <param name="Background">The same view without it.</param>
/// <param name="Reference">The loop or fixed reflector at that time, against which drift is measured.</param>
public sealed record Calibration(TargetSettings Target, Sweep Echo, Sweep? Background, Sweep? Reference = null)
{
    /// <summary>Null if nothing was checked.</summary>
    public CalibrationFindings? Findings { get; init; }

    /// <summary>Half the 90% interval of what it makes σ⁰ wrong by, with this antenna's settings; null if that is unknown.</summary>
    public double? ErrorDb(AntennaSettings antenna) =>
        Findings?.StatedErrorDb
        ?? (
            Findings?.GainErrorDb(Target) is { } gainDb
                ? Math.Round(double.Hypot(gainDb, Findings.BeamBiasDb(antenna, Echo.Grid.CentreHz()) ?? 0), 2)
                : null
        );
}

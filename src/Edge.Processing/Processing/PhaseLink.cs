using SnowRadar.Dsp.Interferometry;

namespace SnowRadar.Edge.Processing;

/// <summary>A copy of what the <see cref="Interferometer"/> found between two looks.</summary>
internal sealed record PhaseLink(
    double Coherence,
    double ChangeMm,
    double ErrorMm,
    double ScaleError,
    double SlipChance,
    double CycleMm,
    bool IsDriftCorrected
)
{
    public const double LeastCoherence = 0.6;

    public bool Holds => Coherence >= LeastCoherence;

    public static PhaseLink Of(Interferometer found) =>
        new(
            found.Coherence,
            found.ChangeMm,
            found.ErrorMm,
            found.ScaleError,
            found.SlipChance,
            found.CycleMm,
            found.IsDriftCorrected
        );
}

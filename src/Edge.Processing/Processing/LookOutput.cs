using SnowRadar.Dsp.Interferometry;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Processing;

/// <param name="Results">One for each band.</param>
/// <param name="DriftDb">The change of gain since calibration, if a reference or the feed-through showed it.</param>
/// <param name="RejectedSpots">The places in the look of the sweeps that were left out.</param>
public sealed record LookOutput(
    IReadOnlyList<ResultRecord> Results,
    ProfileRecord Profile,
    double? DriftDb,
    IReadOnlyList<int> RejectedSpots
)
{
    /// <summary>What the look's scan showed of the season: a wetting, a refreeze, or a new chain of phases.</summary>
    public IReadOnlyList<EventRecord> Events { get; init; } = [];

    /// <summary>False where <see cref="DriftDb"/> was only noticed.</summary>
    internal bool IsDriftCorrected { get; init; }

    /// <summary>One for each band.</summary>
    internal IReadOnlyList<EchoSpan> Echoes { get; init; } = [];
}

/// <summary>What a band's average was made of.</summary>
/// <param name="Points">In the band. Those at its two ends have no matrix.</param>
/// <param name="Matrices">The Mueller matrix at each frequency, averaged over the spots.</param>
/// <param name="Amplitudes">For each spot, the root of its own σ⁰ at the middle of the band.</param>
public sealed record BandDetail(
    int Points,
    IReadOnlyList<(double FreqGhz, double[][] Mueller)> Matrices,
    IReadOnlyList<double> Amplitudes
);

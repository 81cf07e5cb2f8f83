using SnowRadar.Physics;

namespace SnowRadar.Edge.Processing;

/// <summary>What the checks of a calibration found. Null is a check that was not made. They are no part of its hash.</summary>
public sealed record CalibrationFindings
{
    /// <summary>Results are flagged above this error.</summary>
    internal const double MostErrorDb = 1.5;

    // For what no check sees: the target's shape and finish, and a pattern that is not quite as described.
    private const double UnseenDb = 0.3;

    // How wrong a range may be that only a tape has measured.
    private const double TapeShare = 0.05;

    // Two places differ by √2 standard errors of one, and 90% lie within 1.645.
    private const double ErrorPerRepeat = 1.16;

    // One difference is a poor measure of a spread, since two places can agree by chance. So a small one counts three more
    // times, up to the whole effect of a bright support.
    private const double ChancePerRepeat = 3,
        MostChanceDb = 2;

    /// <summary>How far the echo that was kept lay below the beam's peak.</summary>
    public double? AimLossDb { get; init; }

    /// <summary>With <see cref="HPlaneDeg"/>, the one-way widths at the middle of the sweep.</summary>
    public double? EPlaneDeg { get; init; }

    public double? HPlaneDeg { get; init; }

    /// <summary>How much the gain from a second place differed beyond noise and aim: the rms in the worst band and channel.</summary>
    public double? RepeatDb { get; init; }

    /// <summary>Half the 90% interval of the target's range, after a survey of bare ground.</summary>
    public double? RangeErrorM { get; init; }

    /// <summary>An error that was worked out elsewhere, in place of all the rest.</summary>
    public double? StatedErrorDb { get; init; }

    /// <summary>Half the 90% interval of the gain; null unless the aim was checked and the target put in a second place.</summary>
    internal double? GainErrorDb(TargetSettings target)
    {
        if (AimLossDb is not { } aimDb || RepeatDb is not { } repeatDb)
            return null;
        double share = target.EnteredRangeM is not null && RangeErrorM is { } errorM ? errorM / target.RangeM : TapeShare;
        double[] parts =
        [
            UnseenDb,
            aimDb,
            ErrorPerRepeat * repeatDb,
            Math.Min(MostChanceDb, ChancePerRepeat * repeatDb),
            4 * Decibels.FromPower(1 + share),
        ];
        return Math.Sqrt(parts.Sum(part => part * part));
    }

    /// <summary>A second place that disagrees counts even where the aim could not be checked.</summary>
    internal bool IsWeak(TargetSettings target) => (this with { AimLossDb = AimLossDb ?? 0 }).GainErrorDb(target) > MostErrorDb;

    /// <summary>How much too high σ⁰ reads because the beam is wider than the settings say.</summary>
    internal double? BeamBiasDb(AntennaSettings antenna, double frequencyHz) =>
        antenna.WidthsDegAt(frequencyHz) is var (e, h) && EPlaneDeg * HPlaneDeg is { } measured
            ? Decibels.FromPower(measured / (e * h))
            : null;
}

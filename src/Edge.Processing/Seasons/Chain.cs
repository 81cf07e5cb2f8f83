using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Seasons;

/// <summary>The sum of the phase's changes from one look to a later one.</summary>
internal sealed record Chain
{
    // Cables that drift by a millimetre pass for a millimetre of water.
    private const double DriftErrorMm = 3;

    // Of the slow changes that no reference sees, such as frost lifting the ground, and the mast bending.
    private const double WanderMm2PerDay = 0.03;

    private const double MostSlipChance = 0.02;

    public required DateTimeOffset Since { get; init; }

    public required double SinceHours { get; init; }

    /// <summary>Its last look, by its number in <see cref="RadarSeason.Looks"/>.</summary>
    public required long Look { get; init; }

    /// <summary>When that was.</summary>
    public required double Hours { get; init; }

    public int Links { get; init; }

    public double ChangeMm { get; init; }

    /// <summary>Of the errors that add up from link to link.</summary>
    public double VarianceMm2 { get; init; }

    /// <summary>The error that is in proportion to the change.</summary>
    public double ScaleError { get; init; }

    /// <summary>That any link is wrong by a cycle.</summary>
    public double SlipChance { get; init; }

    /// <summary>Whether its last link was corrected for drift; with none, whether its look has a reference.</summary>
    public bool IsDriftCorrected { get; init; } = true;

    /// <summary>Its earlier ends, as <see cref="LastDay"/> keeps them.</summary>
    public double[][] Course
    {
        get;
        init => field = value ?? [];
    } = [];

    public required Anchorage Anchorage { get; init; }

    public bool MayHaveSlipped() => SlipChance > MostSlipChance;

    public double ErrorMm() => Math.Sqrt(VarianceMm2 + Math.Pow(ScaleError * ChangeMm, 2));

    /// <param name="dampMm">An error of this look alone.</param>
    public Water Gained(double dampMm) => Water.Normal(ChangeMm, double.Hypot(ErrorMm(), dampMm));

    public Chain Extend(PhaseLink link, long look, double hours)
    {
        // Drift does not add up, since it comes and goes with the temperature. It counts once for each spell with no reference.
        double driftMm = (IsDriftCorrected || Links == 0) && !link.IsDriftCorrected ? DriftErrorMm : 0;
        return this with
        {
            Course = LastDay.Past(this),
            Look = look,
            Hours = hours,
            Links = Links + 1,
            ChangeMm = ChangeMm + link.ChangeMm,
            VarianceMm2 = VarianceMm2 + link.ErrorMm * link.ErrorMm + driftMm * driftMm + WanderMm2PerDay * (hours - Hours) / 24,
            ScaleError = link.ScaleError,
            SlipChance = 1 - (1 - SlipChance) * (1 - link.SlipChance),
            IsDriftCorrected = link.IsDriftCorrected,
        };
    }
}

namespace SnowRadar.Edge.Seasons;

/// <summary>
/// The σ⁰ that one series has when its snow is dry: the median of two weeks' dry looks, which follows the slow changes of a
/// winter. Wet snow lies well below it (Nagler and Rott 2000).
/// </summary>
internal sealed class DryLevel
{
    private const double WindowHours = 14 * 24;

    // The usual 3 dB allows for a satellite's speckle. A tower's is frozen, and a series that scatters gets more.
    private const double LeastWetDropDb = 2.5,
        MostWetDropDb = 4,
        WetDropDeviations = 3;

    // The most that dry snow's level is taken to move while nobody looks.
    private const double UnseenDbPerHour = 0.1 / 24;

    // A drop that holds steady for long enough is the ground freezing or a change to the radar, and not water. Long enough is
    // less where the drop is slight, where the speckle has stayed as it was, and where the dry level rests on little.
    private const double SteadyHours = 35 * 24,
        SlightDropDb = 5,
        SlightHours = 6 * 24,
        CoherentHours = 36,
        LeastSteadyHours = 12,
        HoursPerDryHour = 3;

    private const double SteadySpreadDb = 1.5,
        UnchangedCoherence = 0.9,
        UnstirredCoherence = 0.7;

    public Levels Dry { get; set; } = new();

    /// <summary>The wet looks since the last dry one.</summary>
    public Levels Low { get; set; } = new();

    public double LastHours { get; set; }

    public double LastDropDb { get; set; }

    /// <summary>When a look last failed to match the last good one, or had none to match.</summary>
    public double StirredHours { get; set; }

    /// <summary>Names the calibration and the settings of the levels.</summary>
    public string? Basis { get; set; }

    /// <summary>What the levels were moved by when that last changed.</summary>
    public double ShiftDb { get; set; }

    /// <summary>When a reference last corrected the gain.</summary>
    public double? CorrectedHours { get; set; }

    /// <summary>A drop of this much or more is wet.</summary>
    public double WetDropDb() => Math.Clamp(WetDropDeviations * Dry.ScatterDb(), LeastWetDropDb, MostWetDropDb);

    /// <param name="coherence">With the last good look, if that is known.</param>
    /// <returns>Null if there is nothing to compare with.</returns>
    public double? DropDb(double hours, double levelDb, string basis, double? coherence)
    {
        if (Dry.Rows.Count > 0)
            FollowBasis(levelDb, basis, coherence);
        Basis = basis;
        double unseenHours = hours - LastHours;
        if (
            Dry.Rows.Count > 0
            && unseenHours > WindowHours
            && Dry.MedianDb() - levelDb < WetDropDb() + UnseenDbPerHour * unseenHours
        )
            (Dry, Low) = (new(), new());

        // One or two looks are less to go by than speckle that has not changed.
        if (Dry.Rows.Count is 1 or 2 && coherence >= UnchangedCoherence && Dry.MedianDb() - levelDb >= WetDropDb())
            Dry = new();
        return Dry.Rows.Count > 0 ? Dry.MedianDb() - levelDb : null;
    }

    public void Note(double hours, double levelDb, bool isWet, double? coherence)
    {
        (LastHours, LastDropDb) = (hours, Dry.Rows.Count > 0 ? Dry.MedianDb() - levelDb : 0);
        StirredHours = isWet && coherence >= UnstirredCoherence ? StirredHours : hours;
        if (!isWet)
        {
            Low.Clear();
            Dry.Add(hours, levelDb, WindowHours);
            return;
        }

        Low.Add(hours, levelDb, SteadyHours + 24);
        double neededHours = Math.Min(
            hours - StirredHours >= CoherentHours ? CoherentHours
                : LastDropDb < SlightDropDb ? SlightHours
                : SteadyHours,
            Dry.SpanHours() < SlightHours ? Math.Max(LeastSteadyHours, HoursPerDryHour * Dry.SpanHours()) : SteadyHours
        );
        if (Low.SpanHours() < neededHours)
            return;
        Levels lately = Low.Since(hours - neededHours - Levels.SpacingHours);
        if (lately.Rows.Count >= 3 && lately.SpreadDb() <= SteadySpreadDb)
            (Dry, Low, LastDropDb) = (lately.Since(hours - WindowHours), new(), 0);
    }

    /// <summary>Another calibration moves every level alike, so the snow is taken to be as it was at the look before.</summary>
    private void FollowBasis(double levelDb, string basis, double? coherence)
    {
        double riseDb = levelDb - Dry.MedianDb();
        if (basis != Basis)
        {
            bool hasJustWetted = coherence < UnstirredCoherence && LastDropDb < WetDropDb();
            ShiftDb = hasJustWetted ? 0 : riseDb + LastDropDb;
            Shift(ShiftDb);
        }
        else if (ShiftDb <= -WetDropDb() && riseDb > -0.7 * ShiftDb)
        {
            // The level has come back, so it was water that moved it.
            (Dry, Low, ShiftDb) = (new(), new(), 0);
        }
    }

    private void Shift(double byDb)
    {
        Dry.Shift(byDb);
        Low.Shift(byDb);
    }
}

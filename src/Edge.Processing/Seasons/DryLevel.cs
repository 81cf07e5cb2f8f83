namespace SnowRadar.Edge.Seasons;

/// <summary>
/// The σ⁰ that one series has when its snow is dry: the median of two weeks' dry looks, which follows the slow changes of a
/// winter. Wet snow lies well below it (Nagler and Rott 2000).
/// </summary>
internal sealed class DryLevel
{
    private const double WindowHours = 14 * 24,
        SpacingHours = 2.9;

    // The usual 3 dB allows for a satellite's speckle. A tower's is frozen, and a series that scatters gets more.
    private const double LeastWetDropDb = 2.5,
        MostWetDropDb = 4,
        WetDropDeviations = 3;

    // A drop that holds this steady for so long is the ground freezing or a change to the radar, and not water.
    private const double SteadyDb = 1.5,
        SteadyHours = 21 * 24,
        CoherentHours = 5 * 24;

    private (double MedianDb, double WetDropDb)? _summary;

    /// <summary>Rows of hours and dB, oldest first.</summary>
    public List<double[]> Dry { get; set; } = [];

    public double LastHours { get; set; }

    public double LastDropDb { get; set; }

    /// <summary>Names the calibration and the settings of the levels.</summary>
    public string? Basis { get; set; }

    /// <summary>When a reference last corrected the gain.</summary>
    public double? CorrectedHours { get; set; }

    /// <summary>Since when the level has been low and steady, its least and its greatest, and since when the looks have been alike.</summary>
    public double[]? Steady { get; set; }

    /// <summary>A drop of this much or more is wet.</summary>
    public double WetDropDb() => Summarise().WetDropDb;

    /// <returns>Null if there is nothing to compare with.</returns>
    public double? DropDb(double hours, double levelDb, string basis)
    {
        if (hours - LastHours > WindowHours)
            Forget();
        if (Dry.Count > 0 && basis != Basis)
        {
            // Another calibration moves every level alike. The snow is taken to be as it was at the look before.
            double shiftDb = levelDb + LastDropDb - Summarise().MedianDb;
            Dry.ForEach(row => row[1] = Math.Round(row[1] + shiftDb, 3));
            (_summary, Steady) = (null, null);
        }

        Basis = basis;
        return Dry.Count > 0 ? Summarise().MedianDb - levelDb : null;
    }

    /// <param name="isUnchanged">Whether the look is so like the one before that nothing can be melting.</param>
    public void Note(double hours, double levelDb, bool isWet, bool isUnchanged)
    {
        (LastHours, LastDropDb) = (hours, Dry.Count > 0 ? Summarise().MedianDb - levelDb : 0);
        if (isWet && !HasSettled(hours, levelDb, isUnchanged))
            return;
        if (isWet)
            Forget();
        Steady = null;
        if (Dry.Count > 0 && hours - Dry[^1][0] < SpacingHours)
            return;
        Dry.RemoveAll(row => hours - row[0] > WindowHours);
        Dry.Add([Math.Round(hours, 2), levelDb]);
        _summary = null;
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private bool HasSettled(double hours, double levelDb, bool isUnchanged)
    {
        if (
            Steady is not [double since, double leastDb, double mostDb, double unchangedSince]
            || Math.Max(mostDb, levelDb) - Math.Min(leastDb, levelDb) > SteadyDb
        )
            (since, leastDb, mostDb, unchangedSince) = (hours, levelDb, levelDb, hours);
        Steady = [since, Math.Min(leastDb, levelDb), Math.Max(mostDb, levelDb), isUnchanged ? unchangedSince : hours];
        return hours - since >= SteadyHours || hours - Steady[3] >= CoherentHours;
    }

    private void Forget()
    {
        Dry.Clear();
        (_summary, Steady, LastDropDb) = (null, null, 0);
    }

    private (double MedianDb, double WetDropDb) Summarise()
    {
        if (_summary is { } known)
            return known;
        const double DeviationsPerMedian = 1.48;
        double medianDb = Median(Dry.Select(row => row[1])),
            scatterDb = DeviationsPerMedian * Median(Dry.Select(row => Math.Abs(row[1] - medianDb)));
        _summary = (medianDb, Math.Clamp(WetDropDeviations * scatterDb, LeastWetDropDb, MostWetDropDb));
        return _summary.Value;
    }
}

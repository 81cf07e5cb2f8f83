namespace SnowRadar.Physics.Volumes;

/// <summary>Snow depth in units of the penetration path, from how far σ⁰ falls short of that of endless snow.</summary>
/// <remarks>Yurchak (2009), section 6, derived again from the chapter's prose: κh = −(cos θ/2)·ln(1 − σ⁰/σ⁰_∞). It ignores
/// the ground's echo, and assumes the same snow as where σ⁰_∞ was measured.</remarks>
public static class NormalisedDepthYurchak2009
{
    /// <summary>κh, with the interval that the error spans. Within the error of saturation it is only a lower bound.</summary>
    /// <param name="sigma0Db">As measured.</param>
    /// <param name="saturationDb">σ⁰_∞: of the same snow where it is too deep for the radar to see through.</param>
    /// <param name="incidenceDeg">0 is nadir.</param>
    /// <param name="errorDb">How far the difference of the two may be wrong, either way.</param>
    public static Estimate From(double sigma0Db, double saturationDb, double incidenceDeg, double errorDb)
    {
        double shortfallDb = Require.Level(sigma0Db) - Require.Level(saturationDb),
            cosine = Wave.Cosine(incidenceDeg);
        Require.Between(errorDb, 0, 20);
        double Depth(double db) => -cosine / 2 * Math.Log(1 - Decibels.ToPower(db)) + 0.0;

        if (shortfallDb + errorDb < 0)
            return Estimate.Determined(Depth(shortfallDb), Depth(shortfallDb - errorDb), Depth(shortfallDb + errorDb));
        return shortfallDb < errorDb
            ? Estimate.AtLeast(Depth(Math.Min(shortfallDb, 0) - errorDb), "σ⁰ is within its error of saturation.")
            : Estimate.Undetermined("σ⁰ is above saturation by its error or more, which no depth of this snow can give.");
    }
}

namespace SnowRadar.Edge.Seasons;

/// <summary>The incidences of a radar's looks. Files may give each as it was read, a little different at every scan.</summary>
internal sealed class Angles
{
    private const double SameDeg = 0.5;

    public List<double> KnownDeg { get; set; } = [];

    /// <summary>The first angle that was seen near this one.</summary>
    public double Nominal(double incidenceDeg)
    {
        if (!KnownDeg.Exists(knownDeg => Math.Abs(knownDeg - incidenceDeg) < SameDeg))
            KnownDeg.Add(incidenceDeg);
        return KnownDeg.MinBy(knownDeg => Math.Abs(knownDeg - incidenceDeg));
    }
}

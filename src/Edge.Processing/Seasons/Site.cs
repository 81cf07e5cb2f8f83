namespace SnowRadar.Edge.Seasons;

/// <summary>Where a radar stands. One that has been driven elsewhere can learn nothing from its past.</summary>
internal sealed class Site
{
    // Well beyond the wander of a GPS fix.
    private const double FarM = 100,
        MPerDeg = 111_200;

    public double? LatitudeDeg { get; set; }

    public double? LongitudeDeg { get; set; }

    /// <summary>Whether a position is another site. The first that is known becomes this one's.</summary>
    public bool IsLeftFor(double? latitudeDeg, double? longitudeDeg)
    {
        if (latitudeDeg is not { } north || longitudeDeg is not { } east)
            return false;
        LatitudeDeg ??= north;
        LongitudeDeg ??= east;
        double eastDeg = Math.IEEERemainder(east - LongitudeDeg.Value, 360) * double.CosPi(north / 180);
        return double.Hypot(north - LatitudeDeg.Value, eastDeg) * MPerDeg > FarM;
    }
}

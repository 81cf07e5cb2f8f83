using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>
/// A scale of incidence on which the σ⁰ of a natural surface falls in a straight line. Such a surface has an exponential
/// correlation, and so a σ⁰ near cos²θ / sin³θ, which is steepest towards nadir.
/// </summary>
internal static class AngleLaw
{
    // The law levels off within about 6° of nadir.
    private const double LevelSineSquared = 0.01;
    private const double LeastFall = 3,
        LeastCosine = 0.02;

    /// <summary>How far one incidence is from another on this scale. Near the second, it is in radians.</summary>
    public static double Tilt(double incidenceRad, double fromRad)
    {
        double sine = Elementary.Sin(fromRad),
            cosine = Elementary.Max(LeastCosine, Elementary.Cos(fromRad));
        double fall = 3 * sine * cosine / (sine * sine + LevelSineSquared) + 2 * sine / cosine;
        return (Loss(incidenceRad) - Loss(fromRad)) / Elementary.Max(LeastFall, fall);
    }

    private static double Loss(double incidenceRad)
    {
        double cosine = Elementary.Max(LeastCosine, Elementary.Cos(incidenceRad));
        return 1.5 * Elementary.Log(1 - cosine * cosine + LevelSineSquared) - 2 * Elementary.Log(cosine);
    }
}

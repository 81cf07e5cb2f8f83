using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Interferometry;

/// <summary>How likely a change of water equivalent is, before the echo is seen. The figures are cautious guesses.</summary>
internal static class Snowfall
{
    // Whatever the time, anything may have happened: a drift, a roof's load, a clock that was wrong.
    private const double AnythingShare = 2e-4,
        AnythingMm = 200;

    /// <summary>The probability for each millimetre.</summary>
    public static double Density(double changeMm, double hours)
    {
        hours = Elementary.Clamp(hours, 0.01, 5000);
        double calmShare = 0.8 * Elementary.Exp(-hours / 48),
            calmMm = 0.5 + 0.03 * hours,
            stormMm = 1 + Elementary.Exp(0.75 * Elementary.Log(hours)),
            size = Elementary.Abs(changeMm);

        // Wind and melt take snow away, but more seldom and more slowly than storms bring it.
        double storm = Fall(size, changeMm < 0 ? stormMm / 3 : stormMm) * (changeMm < 0 ? 0.2 : 0.8);
        return calmShare * Fall(size, calmMm) / 2 + (1 - calmShare) * storm + AnythingShare * Fall(size, AnythingMm) / 2;
    }

    /// <summary>Whether a heavy storm, or a strong wind, could do so much.</summary>
    public static bool IsPossible(double changeMm, double hours)
    {
        double mostMm = 4 + 3.5 * Elementary.Min(hours, 12) + 1.2 * Elementary.Max(0, hours - 12);
        return -mostMm / 4 < changeMm && changeMm < mostMm;
    }

    private static double Fall(double sizeMm, double scaleMm) => Elementary.Exp(-Elementary.Min(60, sizeMm / scaleMm)) / scaleMm;
}

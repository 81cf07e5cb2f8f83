using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Clutter;

/// <summary>Notices an echo that is the same at every spot, as of the mast, where the snow's is speckle.</summary>
internal static class FixedEcho
{
    private const int FewestSpots = 5;
    private const double LeastShare = 0.1,
        HalfWidthCells = 1.5;

    // Speckle alone is taken for such an echo in this share of the range cells.
    private const double FalseShare = 1e-4;

    /// <param name="echo">The mean of the spots' powers.</param>
    /// <param name="steady">The power of their mean.</param>
    /// <param name="startM">Where to begin.</param>
    /// <param name="stopM">Where to end.</param>
    /// <param name="spots">How many there are.</param>
    public static bool IsBetween(RangeProfile echo, RangeProfile steady, double startM, double stopM, int spots)
    {
        int first = echo.BinAt(startM),
            last = echo.BinAt(stopM),
            reach = Elementary.Round(HalfWidthCells * echo.CellM / echo.BinM);
        if (spots < FewestSpots || last <= first)
            return false;
        int peak = steady.StrongestBin(first, last);
        double whole = 0,
            atPeak = 0,
            rest = 0,
            steadyRest = 0;
        for (int bin = first; bin <= last; bin++)
        {
            bool isAtPeak = bin >= peak - reach && bin <= peak + reach;
            whole += echo[bin];
            atPeak += isAtPeak ? steady[bin] : 0;
            rest += isAtPeak ? 0 : echo[bin];
            steadyRest += isAtPeak ? 0 : steady[bin];
        }

        // Spots that overlap are alike at every range, and count as fewer.
        double independent = Elementary.Min(spots, 1.5 * Elementary.Ratio(rest, steadyRest));
        return atPeak > LeastShare * whole
            && independent >= FewestSpots - 1
            && 1 - Elementary.Ratio(steady[peak], echo[peak]) < Elementary.Exp(Elementary.Log(FalseShare) / (independent - 1));
    }
}

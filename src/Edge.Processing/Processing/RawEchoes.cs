using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Physics;

namespace SnowRadar.Edge.Processing;

/// <summary>For looking at sweeps that no calibration has been applied to. Their ranges include the cables, and wrap.</summary>
internal static class RawEchoes
{
    /// <summary>vv before hh, so the first is the one by which the core measures the cables.</summary>
    public static IEnumerable<Polarisation> CoPolar(this Sweep sweep) => (sweep.Channels & (Channels.Vv | Channels.Hh)).Held();

    public static Trace Less(this Trace trace, Trace other) =>
        new([.. trace.Re.Zip(other.Re, (a, b) => a - b)], [.. trace.Im.Zip(other.Im, (a, b) => a - b)]);

    public static double Median(this RangeProfile profile)
    {
        float[] powers = [.. Enumerable.Range(0, profile.Bins).Select(bin => profile[bin])];
        Array.Sort(powers);
        return powers[powers.Length / 2];
    }

    /// <summary>Whether the median is below a level, which needs no sorting.</summary>
    public static bool IsMostlyBelow(this RangeProfile profile, double levelDb)
    {
        double power = Decibels.ToPower(levelDb);
        return Enumerable.Range(0, profile.Bins).Count(bin => profile[bin] <= power) > profile.Bins / 2;
    }

    public static Echo Strongest(this RangeProfile profile) =>
        profile.TryFindEcho(0, profile.Bins * profile.BinM, out Echo echo) ? echo : new Echo(0, double.NegativeInfinity);

    /// <summary>The same difference of two ranges, as near to 0 as wrapping can make it.</summary>
    public static double Unwrapped(this FrequencyGrid grid, double differenceM) =>
        Math.IEEERemainder(differenceM, grid.UnambiguousRangeM);

    public static double CentreHz(this FrequencyGrid grid) => (grid.StartHz + grid.StopHz) / 2;
}

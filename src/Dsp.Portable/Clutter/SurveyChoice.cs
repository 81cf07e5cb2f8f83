using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Clutter;

/// <summary>Over which frequencies the surface is sought. Where the radar is deaf they must be played down, which leaves a hole.</summary>
internal static class SurveyChoice
{
    // A hole of this share in the taper gives each echo sidelobes 40 dB down. Stronger ones pass for layers.
    private const double MostDeafShare = 0.01;

    /// <summary>20 dB below the middle of the weakest band.</summary>
    public static double LeastGainPower(BandPlan[] bands, Trace gains)
    {
        double weakest = double.MaxValue;
        foreach (BandPlan plan in bands)
            weakest = Elementary.Min(weakest, gains[plan.Band.FirstPoint + plan.Band.Grid.Points / 2].Power);
        return weakest / 100;
    }

    /// <returns>The span of all bands if it has no hole, else the widest band that has none, else null.</returns>
    public static BandPlan? WidestUnbroken(BandPlan span, BandPlan[] bands, Trace gains)
    {
        if (!HasHole(span, gains, span.LeastGainPower))
            return span;
        BandPlan? widest = null;
        foreach (BandPlan plan in bands)
        {
            if ((widest == null || plan.Weights.Length > widest.Weights.Length) && !HasHole(plan, gains, span.LeastGainPower))
                widest = plan;
        }

        return widest;
    }

    private static bool HasHole(BandPlan plan, Trace gains, double leastPower)
    {
        double whole = 0,
            lost = 0;
        for (int i = 0; i < plan.Weights.Length; i++)
        {
            double power = gains[plan.Band.FirstPoint + i].Power;
            whole += plan.Weights[i];
            lost += power < leastPower ? plan.Weights[i] * (1 - power / leastPower) : 0;
        }

        return lost > MostDeafShare * whole;
    }
}

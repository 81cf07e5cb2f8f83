using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>
/// What the looks of one scan tell one of them: how σ⁰ falls across its beam, and how deep the snow is. Measure each look
/// alone and keep its <see cref="LookSummary"/>; then measure each again with its advice.
/// </summary>
public sealed class ScanAdvice
{
    /// <summary>The error, in nepers a radian, of taking a lone look's σ⁰ as the same across its beam.</summary>
    internal const double LoneFallError = 0.2 * PerDbPerDegree;

    private const double PerDbPerDegree = 0.23026 / Elementary.RadiansPerDegree;

    // Snow and soil lose from 0 to 0.5 dB a degree.
    private const double UsualFall = 0.15 * PerDbPerDegree,
        UsualFallError = 0.18 * PerDbPerDegree,
        LeastFallError = 0.04 * PerDbPerDegree;

    // The line misses a real law by about this many nepers a square radian.
    private const double Bend = 3;

    // Looks nearer in angle than this show their speckle, and not the law.
    private const double LeastSpreadRad = 2 * Elementary.RadiansPerDegree;

    // The looks see different ground, whose snow differs by about this much.
    private const double UnevenM = 0.02,
        UnevenShare = 0.03;

    /// <summary>Advice that says nothing, until it is gathered.</summary>
    public ScanAdvice()
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
            FallErrors[p] = LoneFallError;
    }

    internal double[] Falls { get; } = new double[Sweep.Polarisations];

    internal double[] FallErrors { get; } = new double[Sweep.Polarisations];

    /// <summary>Vertical.</summary>
    internal double DepthM { get; private set; }

    /// <summary>The standard error of <see cref="DepthM"/> under this look; 0 if no other look knows the depth better.</summary>
    internal double DepthErrorM { get; private set; }

    /// <summary>Overwrites this with the advice for one look.</summary>
    /// <param name="looks">The scan's looks, all by the same radar.</param>
    /// <param name="count">How many of them there are.</param>
    /// <param name="which">The look to advise.</param>
    public void Gather(LookSummary[] looks, int count, int which)
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            Falls[p] = FallAt(looks, count, looks[which].IncidenceRad, p, out double error);
            FallErrors[p] = error;
        }

        int best = -1;
        for (int look = 0; look < count; look++)
        {
            if (looks[look].HasDepth && (best < 0 || looks[look].DepthErrorM < looks[best].DepthErrorM))
                best = look;
        }

        DepthM = DepthErrorM = 0;
        if (best < 0 || best == which)
            return;
        LookSummary guide = looks[best];
        int primary = guide.Levels[Sweep.Vv] > 0 ? Sweep.Vv : Sweep.Hh;
        DepthM = guide.DepthM - guide.DepthPerFall * FallAt(looks, count, guide.IncidenceRad, primary, out _);
        DepthErrorM = Elementary.Hypot(guide.DepthErrorM, UnevenM + UnevenShare * Elementary.Max(0, DepthM));
    }

    /// <summary>The slope of a line through the looks' levels, in which those far from the incidence count less.</summary>
    private static double FallAt(LookSummary[] looks, int count, double incidenceRad, int p, out double error)
    {
        double sum = 0,
            sumX = 0,
            sumY = 0,
            sumXx = 0,
            sumXy = 0;
        for (int look = 0; look < count; look++)
        {
            if (looks[look].Levels[p] <= 0)
                continue;
            double x = AngleLaw.Tilt(looks[look].IncidenceRad, incidenceRad),
                y = Elementary.Log(looks[look].Levels[p]);
            double bend = Bend * x * x,
                weight = 1 / (1e-3 + looks[look].LevelVariances[p] + bend * bend);
            sum += weight;
            sumX += weight * x;
            sumY += weight * y;
            sumXx += weight * x * x;
            sumXy += weight * x * y;
        }

        error = LoneFallError;
        double spread = sumXx - Elementary.Ratio(sumX * sumX, sum);
        if (spread <= sum * LeastSpreadRad * LeastSpreadRad / 4)
            return 0;
        double prior = 1 / (UsualFallError * UsualFallError);
        error = Elementary.Hypot(LeastFallError, 1 / Elementary.Sqrt(spread + prior));
        double fall = (prior * UsualFall - (sumXy - sumX * sumY / sum)) / (spread + prior);
        return Elementary.Clamp(fall, -0.2 * PerDbPerDegree, PerDbPerDegree);
    }
}

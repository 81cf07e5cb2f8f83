using System.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Physics;

namespace SnowRadar.Edge.Processing;

/// <summary>
/// The antenna's own echo as it was at calibration. It is in every sweep, so it shows drift to a radar that has no loop and
/// no reflector. Rime and a loose connector move it too, and it cannot tell them from a change of gain.
/// </summary>
internal sealed class FeedThrough
{
    /// <summary>It wanders by some tenths of a decibel on its own.</summary>
    public const double MostWanderDb = 1;

    private const double LeastOverNoiseDb = 30,
        MostBelowStrongestDb = 30;

    // The horn's throat, its mouth and the last connector all lie within this of range 0.
    private const double ReachM = 0.75;
    private const int ClearCells = 4;

    private readonly (Polarisation Channel, Complex[] Weights, double Then)[] _channels;

    private FeedThrough((Polarisation, Complex[], double)[] channels) => _channels = channels;

    /// <param name="background">The calibration's.</param>
    /// <param name="cableM">Where range 0 lies in a raw sweep.</param>
    /// <param name="clearM">The range within which no snow can be.</param>
    /// <returns>Null if it is too faint, or too near the snow for the resolution.</returns>
    public static FeedThrough? Find(Sweep background, double cableM, double clearM)
    {
        FrequencyGrid grid = background.Grid;
        double reachM = Math.Max(ReachM, grid.RangeCellM);
        float[] taper = Tapers.Hann(grid.Points);
        var profiler = new Profiler(grid, taper);
        List<(Polarisation, Complex[], double)> channels = [];
        foreach (Polarisation each in background.CoPolar())
        {
            RangeProfile profile = profiler.Compute(background[each]);
            if (
                !profile.TryFindEcho(cableM - reachM, cableM + reachM, out Echo echo)
                || echo.RangeM - cableM + ClearCells * grid.RangeCellM > clearM
                || !profile.IsMostlyBelow(echo.LevelDb - LeastOverNoiseDb)
                || echo.LevelDb < profile.Strongest().LevelDb - MostBelowStrongestDb
            )
                continue;
            double turn = 2 * Math.PI * echo.RangeM / grid.UnambiguousRangeM;
            Complex[] weights = [.. taper.Select((weight, i) => Complex.FromPolarCoordinates(weight, turn * i))];
            channels.Add((each, weights, Amplitude(background[each], weights)));
        }

        return channels.Count > 0 ? new FeedThrough([.. channels]) : null;
    }

    /// <summary>The largest change of a co-polar channel since calibration.</summary>
    public double? DriftDb(Sweep spot) =>
        _channels.Select(each => 2 * Decibels.FromPower(Amplitude(spot[each.Channel], each.Weights) / each.Then)).MaxBy(Math.Abs)
            is var driftDb
        && double.IsFinite(driftDb)
            ? driftDb
            : null;

    private static double Amplitude(Trace trace, Complex[] weights)
    {
        Complex sum = 0;
        for (int i = 0; i < weights.Length; i++)
            sum += weights[i] * new Complex(trace.Re[i], trace.Im[i]);
        return sum.Magnitude;
    }
}

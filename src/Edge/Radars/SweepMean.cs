using SnowRadar.Dsp.Sweeps;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Radars;

/// <summary>The complex mean of sweeps of a scene that stands still.</summary>
internal static class SweepMean
{
    /// <summary>
    /// A sweep with a dropout is left out, since in a mean nothing would show it. If all have one, the last is passed on as
    /// it is, for the screens to find.
    /// </summary>
    public static async Task<Sweep> TakeAsync(int count, Func<Task<Sweep>> sweepOnce)
    {
        Sweep last = await sweepOnce();
        if (count == 1)
            return last;
        var mean = new Sweep(last.Grid, last.Channels);
        int kept = 0;
        for (int taken = 1; taken <= count; taken++)
        {
            last = taken == 1 ? last : await sweepOnce();
            if (!IsWhole(last))
                continue;
            kept++;
            foreach (Polarisation each in last.Held())
            {
                for (int i = 0; i < last.Grid.Points; i++)
                    mean[each][i] += (last[each][i] - mean[each][i]) * (1.0 / kept);
            }
        }

        return kept > 0 ? mean : last;
    }

    private static bool IsWhole(Sweep sweep) =>
        Dropouts.Find(sweep) is null
        && sweep
            .Held()
            .All(each => Array.TrueForAll(sweep[each].Re, float.IsFinite) && Array.TrueForAll(sweep[each].Im, float.IsFinite));
}

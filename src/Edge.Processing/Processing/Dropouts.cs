using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Edge.Processing;

/// <summary>A spot is judged against the others of its look. A background or a target stands alone, and is judged here.</summary>
internal static class Dropouts
{
    // A file with few digits has single zeros, but not so many in a row.
    private const int ShortestGapPoints = 8;

    /// <returns>What is wrong with the sweep, as the end of a sentence, or null.</returns>
    public static string? Find(Sweep sweep)
    {
        // A cross-polar trace may be so weak that it rounds to zero.
        foreach (Polarisation each in (sweep.Channels & (Channels.Vv | Channels.Hh)).Held())
        {
            int gap = LongestGap(sweep[each]);
            if (gap == sweep.Grid.Points)
                return $"holds only zeros in {each.Name()}.";
            if (gap >= ShortestGapPoints)
                return $"has a dropout: {gap} points in a row are zero in {each.Name()}.";
        }

        return null;
    }

    private static int LongestGap(Trace trace)
    {
        int longest = 0;
        for (int i = 0, gap = 0; i < trace.Length; i++)
        {
            gap = trace.Re[i] == 0 && trace.Im[i] == 0 ? gap + 1 : 0;
            longest = Math.Max(longest, gap);
        }

        return longest;
    }
}

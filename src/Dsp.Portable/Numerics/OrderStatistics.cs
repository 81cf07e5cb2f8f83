namespace SnowRadar.Dsp.Numerics;

/// <summary>Medians without sorting. Values must be finite, and are left in another order.</summary>
internal static class OrderStatistics
{
    /// <summary>The middle of the first <paramref name="count"/> values; of two middles, the lower.</summary>
    public static float Median(float[] values, int count) => Select(values, count, (count - 1) / 2);

    /// <summary>The value that would stand at <paramref name="rank"/> after sorting, by Hoare's (1961) selection.</summary>
    public static float Select(float[] values, int count, int rank)
    {
        int first = 0,
            end = count;
        while (true)
        {
            float pivot = values[rank];
            int split = MoveLowerToFront(values, first, end, pivot);
            if (split == first)
            {
                // The pivot is the least. Setting all its equals aside at once keeps a level profile from taking n² steps.
                split = MoveEqualToFront(values, first, end, pivot);
                if (rank < split || split == first)
                    return pivot;
            }

            if (rank < split)
                end = split;
            else
                first = split;
        }
    }

    /// <summary>Every value is exchanged, since a branch on noise would be guessed wrong half the time.</summary>
    private static int MoveLowerToFront(float[] values, int first, int end, float pivot)
    {
        int split = first;
        for (int i = first; i < end; i++)
        {
            float value = values[i];
            values[i] = values[split];
            values[split] = value;
            split += value < pivot ? 1 : 0;
        }

        return split;
    }

    private static int MoveEqualToFront(float[] values, int first, int end, float pivot)
    {
        int split = first;
        for (int i = first; i < end; i++)
        {
            if (values[i] != pivot)
                continue;
            values[i] = values[split];
            values[split++] = pivot;
        }

        return split;
    }
}

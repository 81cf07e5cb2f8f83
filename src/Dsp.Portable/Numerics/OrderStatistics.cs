namespace SnowRadar.Dsp.Numerics;

/// <summary>Medians without sorting. Values must be finite, and are left in another order.</summary>
internal static class OrderStatistics
{
    /// <summary>The middle of the first <paramref name="count"/> values; of two middles, the lower.</summary>
    public static float Median(float[] values, int count) => Select(values, count, (count - 1) / 2);

    /// <summary>The value that would stand at <paramref name="rank"/> after sorting, by Hoare's (1961) selection.</summary>
    public static float Select(float[] values, int count, int rank)
    {
        int low = 0, high = count - 1;
        while (low < high)
        {
            float pivot = values[rank];
            int up = low, down = high;
            while (up <= down)
            {
                while (values[up] < pivot) up++;
                while (values[down] > pivot) down--;
                if (up > down) break;
                float larger = values[up];
                values[up++] = values[down];
                values[down--] = larger;
            }

            if (down < rank) low = up;
            if (up > rank) high = down;
        }

        return values[rank];
    }
}

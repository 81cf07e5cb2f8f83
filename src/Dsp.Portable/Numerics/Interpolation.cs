namespace SnowRadar.Dsp.Numerics;

/// <summary>Straight lines between the entries of a table.</summary>
internal static class Interpolation
{
    public static bool Rises(double[] xs)
    {
        for (int i = 0; i < xs.Length; i++)
        {
            if (!Elementary.IsFinite(xs[i]) || (i > 0 && xs[i] <= xs[i - 1]))
                return false;
        }

        return true;
    }

    /// <summary>Beyond the table, its first or last value.</summary>
    public static double Linear(double[] xs, double[] ys, double x)
    {
        int below = Locate(xs, x, out double share);
        return share > 0 ? ys[below] + share * (ys[below + 1] - ys[below]) : ys[below];
    }

    /// <returns>The entry at or below <paramref name="x"/>; <paramref name="share"/> is how far on to the next it lies.</returns>
    public static int Locate(double[] xs, double x, out double share)
    {
        int low = 0,
            high = xs.Length - 1;
        share = 0;
        if (x <= xs[low])
            return low;
        if (x >= xs[high])
            return high;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (xs[middle] <= x)
                low = middle;
            else
                high = middle;
        }

        share = (x - xs[low]) / (xs[high] - xs[low]);
        return low;
    }
}

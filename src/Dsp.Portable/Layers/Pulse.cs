using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Layers;

/// <summary>The power of a point's echo through a Hann taper, with its first sidelobe.</summary>
internal static class Pulse
{
    public const int ReachCells = 3;

    /// <summary>The integral over range of an echo whose peak is 1.</summary>
    public const double AreaCells = 1.5;

    /// <summary>The standard deviation of the main lobe.</summary>
    public const double WidthCells = 0.58;

    /// <summary>Speckle is independent at about this spacing.</summary>
    public const double SampleCells = 1.94;

    private const int StepsPerCell = 32;

    private static readonly float[] Powers = Tabulate();

    public static double At(double cells)
    {
        double place = Elementary.Abs(cells) * StepsPerCell;
        if (place >= ReachCells * StepsPerCell)
            return 0;
        int below = (int)place;
        return Powers[below] + (place - below) * (Powers[below + 1] - Powers[below]);
    }

    /// <summary>The signed amplitude at each whole cell from 0, of a point some cells away.</summary>
    public static void Sample(double cells, double[] amplitudes)
    {
        // The formula is 0/0 at a whole cell.
        double x = Elementary.Abs(cells - Elementary.Round(cells)) < 1e-6 ? cells + 2e-6 : cells,
            sine = Elementary.SinOfTurns(x / 2) / Elementary.Pi;
        for (int i = 0; i < amplitudes.Length; i++, x--, sine = -sine)
            amplitudes[i] = sine / (x * (1 - x * x));
    }

    private static float[] Tabulate()
    {
        var powers = new float[ReachCells * StepsPerCell + 1];
        for (int step = 0; step < powers.Length; step++)
        {
            // A hair off each step, since the formula is 0/0 at 0 and at 1.
            double x = (step + 1e-4) / StepsPerCell,
                amplitude = Elementary.SinOfTurns(x / 2) / (Elementary.Pi * x * (1 - x * x));
            powers[step] = (float)(amplitude * amplitude);
        }

        return powers;
    }
}

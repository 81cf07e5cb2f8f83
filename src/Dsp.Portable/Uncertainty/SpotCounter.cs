using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Uncertainty;

/// <summary>How many of a look's spots are independent: N² over the sum of the squared correlations of all pairs.</summary>
/// <remarks>
/// A pair's sample correlation is large by chance when an echo has few cells, so only correlation that chance cannot explain
/// is counted: between all spots the same number of places apart (overlap), or within a single pair (a repeat).
/// </remarks>
internal sealed class SpotCounter
{
    public const int MostBins = 48;

    // Overlap is likely between neighbours, and missing it is worse than widening a few intervals for nothing.
    private const double ChanceForNeighbours = 0.15;
    private const double ChanceForAllOthers = 0.01;

    private readonly Kernels _kernels;
    private readonly Trace[] _echoes;
    private readonly double[] _powers;
    private int _bins;

    public SpotCounter(Kernels kernels, int mostSpots)
    {
        _kernels = kernels;
        _powers = new double[mostSpots];
        _echoes = new Trace[mostSpots];
        for (int spot = 0; spot < mostSpots; spot++)
            _echoes[spot] = new Trace(MostBins);
    }

    public void Keep(int spot, Trace bins, int first, int count)
    {
        _bins = count;
        _echoes[spot].CopyFrom(bins, first, count);
        _powers[spot] = _kernels.Power(_echoes[spot], count);
    }

    /// <param name="spots">The spots that were kept.</param>
    /// <param name="cells">The independent samples in what was kept of each.</param>
    public double Count(KeptSpots spots, double cells)
    {
        int count = spots.Count;
        double sum = count,
            repeatLevel = Elementary.Max(0.5, LevelByChance(cells, ChanceForAllOthers / (0.5 * count * count)));
        bool followsOverlap = true;
        for (int apart = 1; apart < count; apart++)
        {
            int pairs = count - apart;
            ComplexNumber product = default;
            double earlier = 0,
                later = 0,
                likeness = 0,
                repeats = 0;
            for (int spot = 0; spot < pairs; spot++)
            {
                ComplexNumber dot = _kernels.Dot(_echoes[spot], _echoes[spot + apart], _bins);
                double squared = SquaredCorrelation(dot, _powers[spot] * _powers[spot + apart], spots);
                product += dot;
                earlier += _powers[spot];
                later += _powers[spot + apart];
                likeness += squared / pairs;
                if (squared > repeatLevel)
                    repeats += squared;
            }

            double coherence = SquaredCorrelation(product, earlier * later, spots);
            followsOverlap =
                coherence > LevelByChance(pairs * cells, followsOverlap ? ChanceForNeighbours : ChanceForAllOthers / count);
            sum += 2 * Elementary.Max(repeats, followsOverlap ? pairs * MeanSquaredCorrelation(coherence, likeness, cells) : 0);
        }

        return Elementary.Max(1, spots.Freedom * count / sum);
    }

    /// <summary>The squared correlation of independent vectors of so many samples has a beta distribution.</summary>
    private static double LevelByChance(double samples, double chance) =>
        samples < 1.05 ? 1 : 1 - Elementary.Exp(Elementary.Log(chance) / (samples - 1));

    /// <summary>It is the coherence if all pairs are alike, and its root if some are repeats and the others unrelated.</summary>
    private static double MeanSquaredCorrelation(double coherence, double likeness, double cells)
    {
        double most = Elementary.Sqrt(coherence);
        return cells < 2 ? (coherence + most) / 2 : Elementary.Clamp((likeness * cells - 1) / (cells - 1), coherence, most);
    }

    private static double SquaredCorrelation(ComplexNumber product, double powers, KeptSpots spots)
    {
        ComplexNumber correlation = product * Elementary.Ratio(1, Elementary.Sqrt(powers));

        // Subtracting the mean gives independent spots the correlation −1/(N − 1), which is put back here.
        return spots.SubtractsMean
            ? ((correlation * spots.Freedom + ComplexNumber.One) * (1.0 / spots.Count)).Power
            : correlation.Power;
    }
}

using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Uncertainty;

/// <summary>How many independent samples one spot's gated echo holds: (tr C)²/tr(C²) for the covariance C of its bins.</summary>
/// <remarks>
/// Scatterers at different ranges are independent, so only bins within the taper's main lobe of each other covary.
/// </remarks>
internal sealed class CellCounter
{
    private const int MostLags = 5;
    private const double LobeCells = 2.2;

    // Through a Hann taper, bins x cells apart have the squared correlation exp(−0.81·x²), which sums to this width.
    private const double LobeDecay = 0.81;
    private const double SampleWidthCells = 1.94;

    // That correlation holds for a spread-out echo. Applied to a lone point, which is one sample, it would count this many.
    private const double LonePointCells = 1.6;

    private readonly Kernels _kernels;
    private readonly Trace[] _products = new Trace[MostLags];
    private double _binCells;
    private int _lags;
    private int _gateBins;

    public CellCounter(Kernels kernels, int mostBins)
    {
        _kernels = kernels;
        for (int lag = 0; lag < MostLags; lag++)
            _products[lag] = new Trace(mostBins);
    }

    public void Begin(RangeProfile axis, int gateBins)
    {
        _gateBins = gateBins;
        _binCells = axis.BinM / axis.CellM;
        _lags = Elementary.Min(gateBins - 1, Elementary.Min(MostLags, Elementary.Ceiling(LobeCells / _binCells)));
        for (int lag = 0; lag < _lags; lag++)
            _products[lag].Clear(0, gateBins);
    }

    public void Add(Trace bins)
    {
        for (int lag = 1; lag <= _lags; lag++)
            _kernels.AddProduct(_products[lag - 1], bins, bins, lag, _gateBins - lag);
    }

    /// <param name="power">The sum of the powers of the same spots.</param>
    /// <param name="first">The first bin of the gate that is to count.</param>
    /// <param name="count">The number of such bins.</param>
    /// <param name="spots">How many of the spots were independent.</param>
    public double Count(RangeProfile power, int first, int count, double spots)
    {
        double trace = 0,
            squares = 0;
        for (int bin = first; bin < first + count; bin++)
            trace += power[bin];
        for (int lag = 0; lag <= _lags; lag++)
        {
            double covariances = 0,
                powers = 0;
            for (int bin = first; bin + lag < first + count; bin++)
            {
                powers += (double)power[bin] * power[bin + lag];
                if (lag > 0)
                    covariances += _products[lag - 1][bin].Power;
            }

            squares += (lag == 0 ? 1 : 2) * SquaredCovariances(lag == 0 ? powers : covariances, powers, lag, spots);
        }

        double cells = Elementary.Ratio(trace * trace - squares / spots, squares),
            most = 1 + count * _binCells / SampleWidthCells;
        if (spots < 2)
            cells = Elementary.Sqrt(cells * cells - LonePointCells * LonePointCells + 1);
        return squares > 0 ? Elementary.Clamp(cells, 1, most) : 1;
    }

    /// <summary>
    /// From n Gaussian samples, E|Ĉ|² = |C|² + PP′/n and E[P̂P̂′] = PP′ + |C|²/n. One sample cannot part the two.
    /// </summary>
    /// <remarks>Bins covary at least as the taper makes them. A few spots can show less by chance, and so too many cells.</remarks>
    private double SquaredCovariances(double covariances, double powers, int lag, double spots)
    {
        double correlation = Elementary.Exp(-LobeDecay * lag * lag * _binCells * _binCells);
        double byTaper = powers * correlation / (1 + correlation / spots);
        return spots < 2 ? byTaper : Elementary.Max(byTaper, (covariances - powers / spots) / (1 - 1 / (spots * spots)));
    }
}

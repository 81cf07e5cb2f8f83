using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Vectors;

namespace SnowRadar.Dsp.Polarimetry;

/// <summary>The Mueller matrix at each frequency of a band, averaged over the spots. Takes its buffers when made.</summary>
/// <remarks>
/// The edge correction is exact only for a point target, so a sixteenth of the band is dropped at each end, as
/// Sarabandi (2003) keeps 351 of 401 points. Unlike the band's average, these matrices still hold the noise.
/// </remarks>
public sealed class MuellerSpectrum
{
    private const int Size = Sweep.Polarisations;

    private readonly Scatterometer _radar;
    private readonly int _band;
    private readonly int _dropped;
    private readonly BandPlan _plan;
    private readonly RangeGate _gate;
    private readonly Kernels _kernels = KernelChoice.Fastest();
    private readonly Trace _correction;
    private readonly Trace?[] _sums = new Trace?[Size * Size];
    private readonly Covariance _products = new();
    private readonly MuellerMatrix _matrix = new();
    private readonly float[] _spotPowers;
    private readonly double[] _scales = new double[Size];
    private ComplexNumber _crossBalance;

    /// <summary>Prepares for one of a radar's bands.</summary>
    public MuellerSpectrum(Scatterometer radar, int band)
    {
        FrequencyGrid grid = radar.Setup.Bands[band].Grid;
        var bench = new Workbench(_kernels, 0);
        _radar = radar;
        _band = band;
        _plan = new BandPlan(radar.Setup.Bands[band], radar.Setup.Antenna, bench);
        for (int i = 0; i < grid.Points; i++)
            _plan.Weights[i] = (float)(1 / Elementary.Sqrt(radar.Setup.Antenna.Illumination(grid.FrequencyHz(i))));
        _gate = new RangeGate(grid, bench);
        _correction = new Trace(grid.Points);
        _spotPowers = new float[radar.Setup.MostSpots];
        _dropped = Elementary.Max(1, grid.Points / 16);
        Grid = new FrequencyGrid(grid.FrequencyHz(_dropped), grid.StepHz, grid.Points - 2 * _dropped);
        for (int pair = 0; pair < _sums.Length; pair++)
        {
            int p = pair / Size,
                q = pair % Size;
            if (p <= q && Sweep.Holds(radar.Setup.Channels, p) && Sweep.Holds(radar.Setup.Channels, q))
                _sums[pair] = new Trace(grid.Points);
        }
    }

    /// <summary>The frequencies that have a matrix.</summary>
    public FrequencyGrid Grid { get; }

    /// <summary>Works through the look that the radar measured last, whose sweeps must not have changed.</summary>
    public void Compute()
    {
        BandResult band = _radar.Result.Bands[_band];
        Trace[] traces = _radar.Corrector.Traces;
        int points = _correction.Length;
        double halfM = (band.GateStopM - band.GateStartM) / 2;
        _gate.FindCorrection(halfM, halfM, _correction);
        _radar.Corrector.PrepareAll(_plan, band.GateStartM + halfM);
        foreach (Trace? sum in _sums)
            sum?.Clear(0, points);
        for (int spot = 0; spot < _radar.Spots.Count; spot++)
        {
            _radar.Corrector.CorrectAll(_radar.Spots[spot], _radar.Spots.Clutter);
            foreach (Trace trace in traces)
            {
                if (trace != null)
                    _gate.Keep(trace, 0, halfM, halfM);
            }

            _spotPowers[spot] = (float)(traces[_radar.Setup.Primary][points / 2] / _correction[points / 2]).Power;
            for (int pair = 0; pair < _sums.Length; pair++)
            {
                if (_sums[pair] is { } sum)
                    _kernels.AddProduct(sum, traces[pair / Size], traces[pair % Size], 0, points);
            }
        }

        for (int p = 0; p < Size; p++)
            _scales[p] = band.Sigma0PerPower[p];
        _crossBalance = band.CrossBalance;
    }

    /// <summary>The root of one spot's own σ⁰, in the primary polarisation at the middle of the band.</summary>
    public double Amplitude(int spot) =>
        Elementary.Sqrt(4 * Elementary.Pi * _scales[_radar.Setup.Primary] * _radar.Spots.Count * _spotPowers[spot]);

    /// <summary>The matrix at one point of <see cref="Grid"/>. The next call overwrites it.</summary>
    public MuellerMatrix At(int point)
    {
        double scale = Elementary.Ratio(1, _correction[point + _dropped].Power);
        _products.Clear();
        for (int pair = 0; pair < _sums.Length; pair++)
        {
            if (_sums[pair] is { } sum)
                _products[pair / Size, pair % Size] =
                    sum[point + _dropped] * (scale * Elementary.Sqrt(_scales[pair / Size] * _scales[pair % Size]));
        }

        if (_crossBalance.Power > 0)
            Reciprocity.Apply(_products, _crossBalance);
        _matrix.SetFrom(_products);
        return _matrix;
    }
}

using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>
/// Takes raw sweeps to calibrated traces. All that is the same for each spot is folded into one factor a channel.
/// </summary>
internal sealed class Corrector(ScatterometerSetup setup, SystemResponse response, DriftTracker drift, Kernels kernels, int bins)
{
    private readonly Trace[] _factors = Sweep.TracesFor(setup.Channels, bins);
    private readonly Trace _nothing = new(setup.Grid.Points);
    private int _firstPoint;
    private int _points;

    /// <summary>The corrected traces, with room to be transformed in place.</summary>
    public Trace[] Traces { get; } = Sweep.TracesFor(setup.Channels, bins);

    /// <summary>By how much vh lags hv, where the calibration could not tell. Half is taken from each.</summary>
    public double CrossSkewM { get; set; }

    /// <summary>Folds the factor for one channel of a band.</summary>
    /// <param name="p">The channel.</param>
    /// <param name="plan">The band, and the weight of each of its points.</param>
    /// <param name="startM">The range that the transform is to put into bin 0.</param>
    public void Prepare(int p, BandPlan plan, double startM)
    {
        _firstPoint = plan.Band.FirstPoint;
        _points = plan.Band.Grid.Points;
        double skewM =
            p == Sweep.Vh ? CrossSkewM / 2
            : p == Sweep.Hv ? -CrossSkewM / 2
            : 0;
        ComplexNumber step = ComplexNumber.FromTurns((startM + skewM) / setup.Grid.UnambiguousRangeM),
            ramp = ComplexNumber.One;
        Trace gains = response.Gains[p],
            factor = _factors[p];
        for (int i = 0; i < _points; i++, ramp *= step)
        {
            ComplexNumber gain = drift.IsCorrecting
                ? gains[_firstPoint + i] * drift.Ratios[p][_firstPoint + i]
                : gains[_firstPoint + i];
            factor[i] =
                ramp * gain.Conjugate * Elementary.Ratio(plan.Weights[i], Elementary.Max(gain.Power, plan.LeastGainPower));
        }
    }

    /// <summary>What <see cref="Prepare"/> folded, from the band's first point.</summary>
    public Trace FactorOf(int p) => _factors[p];

    public void PrepareAll(BandPlan plan, double startM)
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (Traces[p] != null)
                Prepare(p, plan, startM);
        }
    }

    /// <summary>One channel, with its crosstalk left in.</summary>
    public Trace Correct(int p, Sweep sweep, Sweep? clutter)
    {
        kernels.SubtractMultiply(sweep[p], clutter == null ? _nothing : clutter[p], _firstPoint, _factors[p], Traces[p], _points);
        return Traces[p];
    }

    public void CorrectAll(Sweep sweep, Sweep clutter)
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (Traces[p] != null)
                Correct(p, sweep, clutter);
        }

        if (!response.HasCrosstalk)
            return;

        // The inverse of X from the left mixes the rows of the matrix, and from the right its columns.
        Uncouple(Sweep.Vv, Sweep.Hv);
        Uncouple(Sweep.Vh, Sweep.Hh);
        Uncouple(Sweep.Vv, Sweep.Vh);
        Uncouple(Sweep.Hv, Sweep.Hh);
    }

    private void Uncouple(int p, int q) => kernels.Uncouple(Traces[p], Traces[q], response.Crosstalk, _firstPoint, _points);
}

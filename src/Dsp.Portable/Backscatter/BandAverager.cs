using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Clutter;
using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Polarimetry;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Uncertainty;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>The pass over the spots for one band: subtract, calibrate, taper, transform, gate and accumulate.</summary>
internal sealed class BandAverager(
    ScatterometerSetup setup,
    Corrector corrector,
    GatePlacement gate,
    Kernels kernels,
    int mostBins
)
{
    private readonly InterferenceScreen _screen = new(setup.MostSpots);
    private readonly CellCounter _cells = new(kernels, mostBins);
    private readonly SpotCounter _spots = new(kernels, setup.MostSpots);
    private int _firstKeptBin;
    private int _keptBins;

    /// <summary>The gated products, summed over the spots.</summary>
    public Covariance Products { get; } = new();

    /// <summary>
    /// Sums each channel's power into its profile, which starts at the gate, and marks sweeps hit by interference.
    /// </summary>
    public void Accumulate(BandPlan plan, KeptSpots spots, RangeProfile[] profiles)
    {
        Begin(plan, profiles);
        Trace[] traces = corrector.Traces;
        for (int spot = 0; spot < spots.Count; spot++)
        {
            corrector.CorrectAll(spots[spot], spots.Clutter);
            for (int p = 0; p < Sweep.Polarisations; p++)
            {
                if (traces[p] == null)
                    continue;
                plan.Fft.ToRange(traces[p], plan.Band.Grid.Points);
                kernels.AddPower(profiles[p].Powers, traces[p], 1, plan.Fft.Size);
                _screen.Note(spot, p, traces[p]);
                for (int q = 0; q <= p; q++)
                {
                    if (traces[q] != null)
                        Products[q, p] += kernels.Dot(traces[q], traces[p], gate.Bins);
                }
            }

            _cells.Add(traces[setup.Primary]);
            _spots.Keep(spot, traces[setup.Primary], _firstKeptBin, _keptBins);
        }

        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (traces[p] != null)
                _screen.Judge(spots, p, Products[p, p].Re / spots.Count);
        }
    }

    public void CountLooks(KeptSpots spots, RangeProfile primary, out double independentSpots, out double cells)
    {
        independentSpots = _spots.Count(spots, _cells.Count(primary, _firstKeptBin, _keptBins, spots.Freedom));
        cells = _cells.Count(primary, 0, gate.Bins, independentSpots);
    }

    /// <summary>The gated power of a sweep from which nothing is subtracted, in the primary channel.</summary>
    public double PowerOf(Sweep sweep, BandPlan plan)
    {
        Trace trace = corrector.Correct(setup.Primary, sweep, null);
        plan.Fft.ToRange(trace, plan.Band.Grid.Points);
        return kernels.Power(trace, gate.Bins);
    }

    private void Begin(BandPlan plan, RangeProfile[] profiles)
    {
        corrector.PrepareAll(plan, gate.StartM);
        Products.Clear();
        foreach (RangeProfile profile in profiles)
            profile?.Reset(gate.StartM);
        RangeProfile axis = profiles[setup.Primary];
        _screen.Begin(axis, gate.Bins);
        _cells.Begin(axis, gate.Bins);
        _keptBins = Elementary.Min(gate.Bins, SpotCounter.MostBins);
        _firstKeptBin = Elementary.Clamp(axis.BinAt(gate.SurfaceM) - _keptBins / 3, 0, gate.Bins - _keptBins);
    }
}

using System.Runtime.CompilerServices;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Clutter;

/// <summary>
/// A first look at all ranges, in one channel, which tells the scene from noise and from leftover feed-through.
/// </summary>
/// <remarks>
/// Feed-through drifts, so subtraction leaves a faint copy of it. That can still be far stronger than the snow.
/// </remarks>
internal sealed class SceneSurvey(BandPlan widest, Corrector corrector, Workbench bench)
{
    private readonly RangeProfile _clutter = widest.ProfileOver(new float[widest.Fft.Size]);
    private double _leftoverShare;
    private double _strongestClutter;

    /// <summary>The frequencies that are surveyed.</summary>
    public BandPlan Plan { get; private set; } = widest;

    /// <summary>The mean power of the spots, from range 0.</summary>
    public RangeProfile Echo { get; } = widest.ProfileOver(new float[widest.Fft.Size]);

    /// <summary>The power of the spots' mean, which holds what is the same in each.</summary>
    public RangeProfile Steady { get; } = widest.ProfileOver(new float[widest.Fft.Size]);

    public double Noise { get; private set; }

    /// <summary>The standard deviation of one bin's noise over its mean.</summary>
    public double NoiseSpread { get; private set; }

    /// <summary>The widest band, or one within it.</summary>
    public void Cover(BandPlan plan)
    {
        Plan = plan;
        Echo.SetAxis(plan.Band.Grid, plan.Fft.Size);
        Steady.SetAxis(plan.Band.Grid, plan.Fft.Size);
        _clutter.SetAxis(plan.Band.Grid, plan.Fft.Size);
    }

    public void Take(KeptSpots spots, int p)
    {
        corrector.Prepare(p, Plan, 0);
        Echo.Reset(0);
        for (int spot = 0; spot < spots.Count; spot++)
            Add(Echo, corrector.Correct(p, spots[spot], spots.Clutter), 1f / spots.Freedom);
        Steady.Reset(0);
        Add(Steady, corrector.Correct(p, spots.FindMean(), spots.Clutter), 1);
        _clutter.Reset(0);
        Add(_clutter, corrector.Correct(p, spots.Clutter, null), 1);

        Noise = Echo.NoiseFloor(0, Echo.Bins, bench.Scratch);
        NoiseSpread = 1 / Elementary.Sqrt(spots.NoiseSweeps);
        int peak = _clutter.StrongestBin(0, Echo.Bins - 1);
        _strongestClutter = _clutter[peak];
        _leftoverShare = Elementary.Min(1, Elementary.Ratio(Echo[peak], _strongestClutter));

        // With no feed-through to speak of, the sky's strongest bin is only noise, and the mean's is only speckle.
        if (spots.SubtractsMean ? _leftoverShare > 0.1 : _strongestClutter < 100 * Noise)
            _leftoverShare = 0;
    }

    /// <summary>The least signal in one bin that noise will hardly give.</summary>
    public double LeastClearSignal => Noise * NoiseSpread * (6 + 8 * NoiseSpread);

    [MethodImpl(Inline.Always)]
    public bool IsClutter(int bin) =>
        Echo[bin] < 10 * _leftoverShare * _clutter[bin]
        || (_clutter[bin] > 100 * Echo[bin] && _clutter[bin] > 1e-3 * _strongestClutter);

    /// <summary>The scene's own power in a bin. Noise can make it negative.</summary>
    public double Signal(int bin) => IsClutter(bin) ? 0 : Echo[bin] - Noise;

    public double SignalBetween(double startM, double stopM)
    {
        double sum = 0;
        for (int bin = Echo.BinAt(startM), last = Echo.BinAt(stopM); bin < last; bin++)
            sum += Signal(bin);
        return sum;
    }

    /// <summary>The signal between two ranges, or 0 unless it is more than noise and an error in its estimate can give.</summary>
    public double ClearSignalBetween(double startM, double stopM)
    {
        double bins = Elementary.Max(0, (stopM - startM) / Echo.BinM),
            signal = SignalBetween(startM, stopM);
        return signal > Noise * (0.15 * bins + 4 * NoiseSpread * Elementary.Sqrt(2 * bins * Echo.CellM / Echo.BinM)) ? signal : 0;
    }

    public double LeftoverBetween(double startM, double stopM)
    {
        double sum = 0;
        for (int bin = Echo.BinAt(startM), last = Echo.BinAt(stopM); bin < last; bin++)
        {
            if (IsClutter(bin))
                sum += Echo[bin] - Noise;
        }

        return sum;
    }

    private void Add(RangeProfile profile, Sweeps.Trace trace, float share)
    {
        Plan.Fft.ToRange(trace, Plan.Band.Grid.Points);
        bench.Kernels.AddPower(profile.Powers, trace, share, profile.Bins);
    }
}

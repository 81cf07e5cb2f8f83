using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>Finds a point target behind an unknown length of cable, among feed-through that may be far stronger.</summary>
internal sealed class TargetFinder(RangeGate gate, Workbench bench)
{
    // Noise alone stays below this in even the longest sweep.
    private const double LeastPeakOverNoise = 30;

    // A change smaller than this share of what was there before is drift of the feed-through.
    private const double LeastChange = 0.1;

    // Peaks further below the strongest than this may be its sidelobes.
    private const double SidelobeLevel = 1e-4;

    private readonly RangeProfile _change = gate.NewProfile();
    private readonly RangeProfile _background = gate.NewProfile();

    /// <summary>The noise power in each point of the trace last surveyed.</summary>
    public double NoisePower { get; private set; }

    private int Last => _change.Bins - 1;

    private int CellBins => Elementary.Ceiling(_change.CellM / _change.BinM);

    public void Survey(Trace trace)
    {
        gate.Survey(trace, _change);

        // The lower quartile, since in a short sweep the echoes' main lobes fill half of the profile.
        const double QuartileOverMean = 0.2877;
        for (int bin = 0; bin <= Last; bin++)
            bench.Scratch[bin] = _change[bin];
        NoisePower = OrderStatistics.Select(bench.Scratch, _change.Bins, _change.Bins / 4) / QuartileOverMean;
    }

    public double StrongestM() => _change.EchoAt(_change.StrongestBin(0, Last)).RangeM;

    public double StrongestM(double aroundM, double withinM) => _change.EchoAt(StrongestBin(aroundM, withinM)).RangeM;

    /// <summary>The surveyed trace must be <paramref name="echo"/> less <paramref name="background"/>.</summary>
    public CalibrationStatus FindChange(Trace echo, Trace background, out double rangeM)
    {
        gate.Survey(background, _background);
        int best = -1;
        for (int bin = 0; bin <= Last; bin++)
        {
            if (!StandsOut(bin) || (best >= 0 && _change[bin] <= _change[best]))
                continue;
            if (_change[bin] > LeastChange * _background[_background.StrongestBin(bin - CellBins, bin + CellBins)])
                best = bin;
        }

        rangeM = best < 0 ? 0 : _change.EchoAt(best).RangeM;
        if (best < 0 || IsSidelobe(best))
            return CalibrationStatus.TargetNotFound;

        double before = _background[best];
        gate.Survey(echo, _background);
        return _background[best] < before / 4 ? CalibrationStatus.Swapped : CalibrationStatus.Calibrated;
    }

    /// <summary>
    /// With no background, the target is an echo at its known range behind the strongest, or else the strongest.
    /// </summary>
    public CalibrationStatus FindAlone(double targetM, out double rangeM)
    {
        int strongest = _change.StrongestBin(0, Last);
        double withinM = Elementary.Min(targetM / 2, 2 * _change.CellM + 0.15 * targetM);
        int behind = StrongestBin(_change.RangeM(strongest) + targetM, withinM);
        int best = StandsOut(behind) && !IsSidelobe(behind) ? behind : strongest;
        rangeM = _change.EchoAt(best).RangeM;
        return StandsOut(best) ? CalibrationStatus.Calibrated : CalibrationStatus.TargetNotFound;
    }

    private bool StandsOut(int bin) => _change.IsPeak(bin) && _change[bin] > LeastPeakOverNoise * NoisePower;

    /// <summary>
    /// Sidelobes start at <see cref="SidelobeLevel"/> three cells out, and fall with the square of the distance.
    /// </summary>
    private bool IsSidelobe(int bin)
    {
        int strongest = _change.StrongestBin(0, Last);
        double cells = Elementary.Wrap(bin - strongest, _change.Bins) * _change.BinM / _change.CellM;
        return _change[bin] * Elementary.Max(1, cells * cells / 9) < SidelobeLevel * _change[strongest];
    }

    private int StrongestBin(double aroundM, double withinM) =>
        _change.StrongestBin(_change.BinAt(aroundM - withinM), _change.BinAt(aroundM + withinM));
}

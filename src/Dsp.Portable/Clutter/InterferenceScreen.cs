using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Clutter;

/// <summary>
/// Finds sweeps hit by interference. A spike or a step in frequency raises the floor at every range, as no scene can.
/// </summary>
internal sealed class InterferenceScreen(int mostSpots)
{
    private const int MostSamples = 31;
    private const int FewestSamples = 5;

    // A floor that adds less than this share to the gated power does no harm.
    private const double Harmless = 1e-3;

    private readonly float[] _floors = new float[mostSpots * Sweep.Polarisations];
    private readonly float[] _scratch = new float[Elementary.Max(mostSpots, MostSamples)];
    private int _gateBins;
    private int _samples;
    private int _stride;
    private double _quietCells;

    public void Begin(RangeProfile axis, int gateBins)
    {
        int quietBins = axis.Bins - gateBins;
        _gateBins = gateBins;
        _samples = Elementary.Min(MostSamples, quietBins);
        _stride = quietBins / _samples;
        _quietCells = Elementary.Min(_samples, quietBins * axis.BinM / (2 * axis.CellM));
    }

    /// <summary>Notes the median of some bins outside the gate, which leftover feed-through cannot move.</summary>
    public void Note(int spot, int p, Trace bins)
    {
        for (int i = 0, bin = _gateBins + _stride / 2; i < _samples; i++, bin += _stride)
            _scratch[i] = bins.Re[bin] * bins.Re[bin] + bins.Im[bin] * bins.Im[bin];
        _floors[spot * Sweep.Polarisations + p] = OrderStatistics.Median(_scratch, _samples);
    }

    /// <param name="spots">Those that are hit are marked. They are never more than half.</param>
    /// <param name="p">The channel.</param>
    /// <param name="gatedPower">The mean over the spots.</param>
    public void Judge(KeptSpots spots, int p, double gatedPower)
    {
        if (_quietCells < FewestSamples)
            return;
        for (int spot = 0; spot < spots.Count; spot++)
            _scratch[spot] = _floors[spot * Sweep.Polarisations + p];
        float usual = OrderStatistics.Median(_scratch, spots.Count);

        // A median of fewer cells wanders more. Through the mean, a hit sweep raises the others to 1/(N − 1)² of its own floor.
        double ratio = 5 * Elementary.Max(1, MostSamples * 20 / (_quietCells * _quietCells));
        if (spots.SubtractsMean && spots.Count > 2 && _quietCells >= 20)
            ratio = Elementary.Min(ratio, 0.8 * spots.Freedom * spots.Freedom);
        for (int spot = 0; spot < spots.Count; spot++)
        {
            float floor = _floors[spot * Sweep.Polarisations + p];
            if (floor > ratio * usual && floor * _gateBins > Harmless * gatedPower)
                spots.MarkSpoiled(spot);
        }
    }
}

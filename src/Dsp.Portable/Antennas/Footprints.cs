using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Antennas;

/// <summary>The footprints that were cast last. A tower comes back to the same few angles at every scan.</summary>
internal sealed class Footprints
{
    private readonly Antenna _antenna;
    private readonly Footprint[] _kept;
    private readonly long[] _lastUses;
    private long _uses;

    /// <param name="antenna">Casts them.</param>
    /// <param name="count">How many to keep. One stays valid until that many others have been asked for.</param>
    /// <param name="snowIndex">The snow's refractive index.</param>
    /// <param name="baselineM">Between the two horns.</param>
    /// <param name="heightM">Of the antenna, at right angles to the ground.</param>
    public Footprints(Antenna antenna, int count, double snowIndex, double baselineM, double heightM)
    {
        _antenna = antenna;
        _kept = new Footprint[count];
        _lastUses = new long[count];
        for (int place = 0; place < count; place++)
            _kept[place] = new Footprint(snowIndex, baselineM, heightM);
    }

    public Footprint For(double frequencyHz, double incidenceRad, int polarisation)
    {
        int pattern =
            _antenna.IsRound ? Sweep.Vv
            : polarisation == Sweep.Hv ? Sweep.Vh
            : polarisation;
        int oldest = 0;
        for (int place = 0; place < _kept.Length; place++)
        {
            Footprint kept = _kept[place];
            if (
                kept.FrequencyHz == frequencyHz
                && kept.IncidenceRad == incidenceRad
                && kept.Polarisation == pattern
                && _lastUses[place] > 0
            )
                return Use(place);
            if (_lastUses[place] < _lastUses[oldest])
                oldest = place;
        }

        _kept[oldest].Cast(_antenna, frequencyHz, incidenceRad, pattern);
        return Use(oldest);
    }

    private Footprint Use(int place)
    {
        _lastUses[place] = ++_uses;
        return _kept[place];
    }
}

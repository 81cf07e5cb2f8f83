using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Clutter;

/// <summary>The sweeps of a look that are not spoiled, and the clutter to subtract from each.</summary>
internal sealed class KeptSpots(ScatterometerSetup setup, Kernels kernels)
{
    private readonly Sweep[] _sweeps = new Sweep[setup.MostSpots];
    private readonly bool[] _spoiled = new bool[setup.MostSpots];
    private readonly Sweep _mean = new(setup.Grid, setup.Channels);
    private Sweep? _sky;

    public int Count { get; private set; }

    public Sweep Clutter => _sky ?? _mean;

    /// <summary>Coherent noise reduction (Kanagaratnam et al. 1997): with no sky sweep, the spots' mean is the clutter.</summary>
    public bool SubtractsMean => _sky == null;

    /// <summary>The independent sweeps left. Subtracting their mean takes one away, and with it 1/N of the power.</summary>
    public int Freedom => SubtractsMean ? Count - 1 : Count;

    /// <summary>
    /// How many sweeps the noise is averaged over. The sky sweep's half of the noise is the same in every spot.
    /// </summary>
    public double NoiseSweeps => SubtractsMean ? Freedom : 4.0 * Count / (Count + 3);

    public Sweep this[int spot] => _sweeps[spot];

    public void Take(LookSweeps look)
    {
        _sky = look.Sky;
        Count = look.SpotCount;
        for (int spot = 0; spot < Count; spot++)
            _sweeps[spot] = look.Spots[spot];
    }

    public void MarkSpoiled(int spot) => _spoiled[spot] = true;

    public void ForgetSpoiled() => System.Array.Clear(_spoiled, 0, Count);

    /// <returns>Whether any sweep was marked.</returns>
    public bool DropSpoiled()
    {
        int before = Count;
        Count = 0;
        for (int spot = 0; spot < before; spot++)
        {
            if (!_spoiled[spot])
                _sweeps[Count++] = _sweeps[spot];
            _spoiled[spot] = false;
        }

        return Count < before;
    }

    public void FindClutter()
    {
        if (SubtractsMean)
            FindMean();
    }

    public Sweep FindMean()
    {
        int points = setup.Grid.Points;
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (!Sweep.Holds(setup.Channels, p))
                continue;
            _mean[p].Clear(0, points);
            for (int spot = 0; spot < Count; spot++)
            {
                kernels.AddScaled(_mean[p].Re, _sweeps[spot][p].Re, 1f / Count, points);
                kernels.AddScaled(_mean[p].Im, _sweeps[spot][p].Im, 1f / Count, points);
            }
        }

        return _mean;
    }
}

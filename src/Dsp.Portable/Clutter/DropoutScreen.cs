using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Clutter;

/// <summary>Drops raw sweeps that hold no measurement: not a number, zeros, or a level far below the others.</summary>
internal sealed class DropoutScreen(ScatterometerSetup setup, Kernels kernels)
{
    // Speckle alone fades this far in one sweep of ten thousand.
    private const double DeepestFade = 1e-4;

    // Where steady feed-through sets the level, a far smaller fall is already a fault.
    private const double DeepestSteadyFade = 0.5;

    private readonly float[] _levels = new float[setup.MostSpots];
    private readonly float[] _scratch = new float[setup.MostSpots];
    private readonly int _points = setup.Grid.Points;

    public void Screen(KeptSpots spots)
    {
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            if (!Sweep.Holds(setup.Channels, p))
                continue;
            for (int spot = 0; spot < spots.Count; spot++)
            {
                double power = kernels.Power(spots[spot][p], _points);
                bool isUsable = Sweep.IsSane(power) && 0 < power;
                _levels[spot] = isUsable ? (float)power : 0;
                if (!isUsable)
                    spots.MarkSpoiled(spot);
            }

            MarkFaded(spots);
            spots.DropSpoiled();
            MarkGaps(spots, p);
            spots.DropSpoiled();
        }
    }

    private void MarkFaded(KeptSpots spots)
    {
        int count = spots.Count;
        if (count < 2)
            return;
        for (int spot = 0; spot < count; spot++)
            _scratch[spot] = _levels[spot];
        float usual = OrderStatistics.Select(_scratch, count, count / 2);
        for (int spot = 0; spot < count; spot++)
            _scratch[spot] = (float)Elementary.Abs(_levels[spot] - usual);

        // A few speckled levels can agree by chance, so fewer spots must agree more closely.
        bool isSteady =
            count >= 4 && OrderStatistics.Select(_scratch, count, count / 2) < Elementary.Min(0.05, 0.005 * count) * usual;
        for (int spot = 0; spot < count; spot++)
        {
            if (_levels[spot] < usual * (isSteady ? DeepestSteadyFade : DeepestFade))
                spots.MarkSpoiled(spot);
        }
    }

    /// <summary>A file with few digits has some zeros in every sweep; a gap is many more than that.</summary>
    private void MarkGaps(KeptSpots spots, int p)
    {
        if (spots.Count < 2)
            return;
        for (int spot = 0; spot < spots.Count; spot++)
            _scratch[spot] = _levels[spot] = kernels.CountZeros(spots[spot][p], _points);
        float usual = OrderStatistics.Median(_scratch, spots.Count);
        for (int spot = 0; spot < spots.Count; spot++)
        {
            if (_levels[spot] > 3 * usual + 2)
                spots.MarkSpoiled(spot);
        }
    }
}

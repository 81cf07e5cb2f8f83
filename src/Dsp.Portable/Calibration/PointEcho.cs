using SnowRadar.Dsp.Gating;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>Cuts the echo of a calibration target or a drift reference out of a trace, and judges its strength.</summary>
internal sealed class PointEcho
{
    // Room for the gate's own main lobe, and for the ringing of a wide-band antenna.
    private const double UsualCells = 5,
        FewestCells = 3,
        RingingM = 0.5;

    private readonly FrequencyGrid _grid;
    private readonly RangeGate _gate;
    private double _afterM;

    public PointEcho(FrequencyGrid grid, Workbench bench)
    {
        _grid = grid;
        _gate = new RangeGate(grid, bench);
        Finder = new TargetFinder(_gate, bench);
    }

    public TargetFinder Finder { get; }

    public double HalfWidthM { get; private set; }

    /// <param name="clearanceM">The distance to the nearest clutter, such as the antenna itself.</param>
    /// <param name="trailM">How far the echo trails behind its peak.</param>
    public void SetWidth(double clearanceM, double trailM)
    {
        double cellM = _grid.RangeCellM;
        HalfWidthM = Elementary.Min(
            Elementary.Max(UsualCells * cellM, RingingM),
            Elementary.Max(FewestCells * cellM, clearanceM / 2)
        );
        _afterM = HalfWidthM + trailM;
    }

    public void Keep(Trace trace, double rangeM) => _gate.Keep(trace, rangeM, HalfWidthM, _afterM);

    /// <summary>The mean power of a kept trace over a band, with the gate's taper taken out.</summary>
    public double MeanPower(Trace kept, Band band)
    {
        double power = 0,
            weight = 0;
        for (int i = band.FirstPoint; i < band.FirstPoint + band.Grid.Points; i++)
        {
            power += kept[i].Power;
            weight += _gate.Taper[i] * _gate.Taper[i];
        }

        return power / weight;
    }

    /// <summary>The signal to noise of the trace that was last surveyed and then kept.</summary>
    public double SnrDb(Trace kept, Band band)
    {
        // Single precision cannot show more, and a noiseless trace has no better figure.
        const double MostDb = 140;
        double passed = Elementary.Min(1, (HalfWidthM + _afterM) / _grid.UnambiguousRangeM),
            power = MeanPower(kept, band);
        return power > 0
            ? Elementary.Min(MostDb, Elementary.Decibels(power) - Elementary.Decibels(Finder.NoisePower * passed))
            : -MostDb;
    }
}

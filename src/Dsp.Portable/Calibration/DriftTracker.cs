using SnowRadar.Dsp.Backscatter;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Calibration;

/// <summary>Follows gain and phase since calibration, by the echo of an internal loop or a fixed reflector.</summary>
internal sealed class DriftTracker(ScatterometerSetup setup, PointEcho point, Kernels kernels)
{
    private const double LeastSnrDb = 25;

    // More than this is a broken loop or a buried reflector, and correcting by it would spoil good data.
    private const double MostDriftDb = 10,
        MostMoveM = 0.1;

    private readonly int _points = setup.Grid.Points;
    private readonly Trace[] _then = Sweep.TracesFor(setup.Channels, setup.Grid.Points);
    private readonly double[] _echoesM = new double[Sweep.Polarisations];
    private readonly bool[] _wasSeen = new bool[Sweep.Polarisations];
    private double _clearanceM;

    /// <summary>For each channel, the gain now over the gain then. Valid while <see cref="IsCorrecting"/>.</summary>
    public Trace[] Ratios { get; } = Sweep.TracesFor(setup.Channels, setup.Grid.Points);

    public bool IsCorrecting { get; private set; }

    /// <summary>Whether there was a reference at calibration, so that each look should have one too.</summary>
    public bool IsExpected { get; private set; }

    /// <summary>The largest change of a co-polar gain in any band.</summary>
    public double DriftDb { get; private set; }

    public void Remember(Sweep? reference, Calibrator calibrator)
    {
        IsExpected = reference != null;
        _clearanceM = setup.ReflectorRangeM > 0 ? setup.ReflectorRangeM : setup.Grid.UnambiguousRangeM;
        point.SetWidth(_clearanceM, 0);
        for (int p = 0; p < Sweep.Polarisations; p++)
        {
            _wasSeen[p] = reference != null && Load(reference, p, _then);
            if (!_wasSeen[p])
                continue;
            _echoesM[p] =
                setup.ReflectorRangeM > 0
                    ? point.Finder.StrongestM(calibrator.CableM(p) + setup.ReflectorRangeM, point.HalfWidthM)
                    : point.Finder.StrongestM();
            _wasSeen[p] = KeepIfStrong(_then[p], p);
        }
    }

    public void Follow(Sweep? reference)
    {
        DriftDb = 0;
        IsCorrecting = reference != null;
        point.SetWidth(_clearanceM, 0);
        for (int p = Sweep.Vv; p <= Sweep.Hh && IsCorrecting; p += Sweep.Hh)
        {
            if (Sweep.Holds(setup.Channels, p))
                IsCorrecting = Compare(reference!, p);
        }

        // A reflector, or a loop for each polarisation, has no cross-polar echo of its own.
        for (int p = Sweep.Vh; p <= Sweep.Hv && IsCorrecting; p++)
        {
            if (Sweep.Holds(setup.Channels, p) && !Compare(reference!, p))
                SystemResponse.FillCrossPolar(Ratios, p);
        }
    }

    private bool Compare(Sweep reference, int p)
    {
        Trace ratio = Ratios[p];
        if (!_wasSeen[p] || !Load(reference, p, Ratios))
            return false;
        double movedM = point.Finder.StrongestM(_echoesM[p], point.HalfWidthM) - _echoesM[p];
        if (Elementary.Abs(movedM) > Elementary.Max(MostMoveM, setup.Grid.RangeCellM) || !KeepIfStrong(ratio, p))
            return false;
        foreach (Band band in setup.Bands)
        {
            double driftDb = Elementary.Decibels(point.MeanPower(ratio, band) / point.MeanPower(_then[p], band));
            if (Elementary.Abs(driftDb) > MostDriftDb)
                return false;
            if (p is Sweep.Vv or Sweep.Hh && Elementary.Abs(driftDb) > Elementary.Abs(DriftDb))
                DriftDb = driftDb;
        }

        for (int i = 0; i < _points; i++)
            ratio[i] /= _then[p][i];
        return true;
    }

    private bool Load(Sweep reference, int p, Trace[] traces)
    {
        if (!Sweep.Holds(setup.Channels & reference.Channels, p))
            return false;
        double power = kernels.Power(reference[p], _points);
        if (!Sweep.IsSane(power) || power == 0)
            return false;
        traces[p].CopyFrom(reference[p], 0, _points);
        point.Finder.Survey(traces[p]);
        return true;
    }

    private bool KeepIfStrong(Trace trace, int p)
    {
        point.Keep(trace, _echoesM[p]);
        foreach (Band band in setup.Bands)
        {
            if (point.SnrDb(trace, band) < LeastSnrDb)
                return false;
        }

        return true;
    }
}

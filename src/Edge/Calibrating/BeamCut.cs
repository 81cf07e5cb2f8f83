namespace SnowRadar.Edge.Calibrating;

/// <summary>The parabola through a target's level in dB at three rising angles. A Gaussian beam is exactly that.</summary>
internal sealed class BeamCut
{
    // The two-way pattern of a beam of one-way width β lies this many dB down at an angle of β.
    private const double DbAtOneWidth = 24.08;

    // Ends that lie less than this below the line through the middle show no beam.
    private const double LeastSagDb = 1;

    private readonly double _curvature;

    public BeamCut(double[] anglesDeg, double[] levelsDb)
    {
        double before = (levelsDb[1] - levelsDb[0]) / (anglesDeg[1] - anglesDeg[0]),
            after = (levelsDb[2] - levelsDb[1]) / (anglesDeg[2] - anglesDeg[1]),
            spanDeg = anglesDeg[2] - anglesDeg[0];
        _curvature = (before - after) / spanDeg;
        HasPeak = double.IsFinite(_curvature) && _curvature * spanDeg * spanDeg / 4 > LeastSagDb;
        PeakDeg = HasPeak
            ? (anglesDeg[0] + anglesDeg[1]) / 2 + before / (2 * _curvature)
            : anglesDeg[levelsDb[2] > levelsDb[0] ? 2 : 0];
        RiseDb = _curvature * Math.Pow(PeakDeg - anglesDeg[1], 2);
        MiddleDb = levelsDb[1];
    }

    public bool HasPeak { get; }

    /// <summary>With no peak, the stronger end.</summary>
    public double PeakDeg { get; }

    public double MiddleDb { get; }

    /// <summary>From the middle angle to the peak.</summary>
    public double RiseDb { get; }

    /// <summary>One way, between the −3 dB points.</summary>
    public double WidthDeg => Math.Sqrt(DbAtOneWidth / _curvature);
}

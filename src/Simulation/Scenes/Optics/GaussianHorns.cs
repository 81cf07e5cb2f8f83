using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>Horns with no sidelobes. The widths are rows of GHz and degrees.</summary>
internal sealed class GaussianHorns(IReadOnlyList<double[]> ePlaneDeg, IReadOnlyList<double[]> hPlaneDeg, double baselineM)
    : Horns(baselineM)
{
    // The two-way pattern is 50 dB down at this many widths.
    private const double ReachWidths = 1.44;

    public override LogGain GainAt(Polarisation polarisation, double frequencyHz)
    {
        double e = -2 * Math.Log(2) / Math.Pow(Radians(ePlaneDeg, frequencyHz), 2),
            h = -2 * Math.Log(2) / Math.Pow(Radians(hPlaneDeg, frequencyHz), 2);
        (double outUp, double outSide) = polarisation is Polarisation.Vv or Polarisation.Hv ? (e, h) : (h, e);
        (double backUp, double backSide) = polarisation is Polarisation.Vv or Polarisation.Vh ? (e, h) : (h, e);
        return (in sight) =>
            outUp * sight.Out.UpSquared
            + outSide * sight.Out.SideSquared
            + backUp * sight.Back.UpSquared
            + backSide * sight.Back.SideSquared;
    }

    protected override double WidthRad(double frequencyHz) =>
        Math.Sqrt(Radians(ePlaneDeg, frequencyHz) * Radians(hPlaneDeg, frequencyHz));

    protected override double ReachRad(double frequencyHz) =>
        ReachWidths * Math.Max(Radians(ePlaneDeg, frequencyHz), Radians(hPlaneDeg, frequencyHz));

    private static double Radians(IReadOnlyList<double[]> rows, double frequencyHz) =>
        double.DegreesToRadians(ValueAt(rows, frequencyHz));
}

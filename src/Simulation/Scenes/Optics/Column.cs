using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>
/// A compact range's oval column of plane wave. The diameters are rows of GHz and metres, and here an
/// <see cref="OffAxis"/> is in metres too.
/// </summary>
internal sealed class Column(IReadOnlyList<double[]> horizontalM, IReadOnlyList<double[]> verticalM) : Aperture
{
    private const double SteepestDeg = 87;

    public override Sight See(Medium medium, Boresight boresight, double xM, double yM, double heightM)
    {
        Ray ray = medium.Along(boresight.Sine, boresight.Cosine, xM, heightM);
        double upM = (xM - medium.DistanceM(boresight.Sine, boresight.Cosine, heightM)) * boresight.Cosine;
        var offset = new OffAxis(upM * upM, yM * yM);
        return new Sight(
            ray.PathM,
            1,
            double.RadiansToDegrees(Math.Abs(Math.Asin(ray.Sine))),
            ray.SnowM,
            ray.WaterM,
            offset,
            offset
        );
    }

    /// <summary>The lit ground is a plate, whose echo fades as it turns by λ/D.</summary>
    public override (Sight Sight, Func<double, double> AmplitudeAtHz) SeeMirror(
        Medium medium,
        Boresight boresight,
        double heightM
    )
    {
        return (See(medium, boresight, medium.DistanceM(boresight.Sine, boresight.Cosine, heightM), 0, heightM), AmplitudeAt);

        double AmplitudeAt(double frequencyHz)
        {
            double perM = frequencyHz / FrequencyGrid.LightSpeedMPerS,
                turn = 2 * Math.PI * perM * ValueAt(verticalM, frequencyHz) * boresight.Sine;
            return AreaM2(frequencyHz) * perM * Math.Exp(-turn * turn / 8);
        }
    }

    public override Sight SeeAhead(double rangeM) => new(rangeM, 1, 0, 0, 0, default, default);

    public override LogGain GainAt(Polarisation polarisation, double frequencyHz)
    {
        double up = 4 / Math.Pow(ValueAt(verticalM, frequencyHz), 2),
            side = 4 / Math.Pow(ValueAt(horizontalM, frequencyHz), 2);
        return (in sight) => up * sight.Out.UpSquared + side * sight.Out.SideSquared <= 1 ? 0 : double.NegativeInfinity;
    }

    public override double MirrorLikeUnitSigma0(double frequencyHz) =>
        Math.Pow(FrequencyGrid.LightSpeedMPerS / frequencyHz, 2) / (4 * Math.PI * AreaM2(frequencyHz));

    public override Spread SpreadOver(double incidenceDeg, double heightM, FrequencyGrid band)
    {
        if (incidenceDeg > SteepestDeg)
            return new Spread(0, (_, _, _) => default);
        (double sine, double cosine) = Boresight.At(incidenceDeg);
        double widthM = horizontalM.Max(row => row[1]),
            lengthM = (verticalM.Max(row => row[1]) + 2 * PlayRad * heightM / cosine) / cosine,
            bendM = CoverShare * heightM * (sine / cosine - sine / Math.Sqrt(CoverPermittivity - sine * sine));
        return new Spread(
            (int)Math.Min(2000, (64 + 8 * lengthM * sine / band.RangeCellM) * (1 + bendM / lengthM)),
            (along, across, dropM) =>
                (
                    dropM * sine / cosine + lengthM / 2 - along * (lengthM + bendM),
                    (across - 0.5) * widthM,
                    (lengthM + bendM) * widthM
                )
        );
    }

    private double AreaM2(double frequencyHz) =>
        Math.PI / 4 * ValueAt(horizontalM, frequencyHz) * ValueAt(verticalM, frequencyHz);
}

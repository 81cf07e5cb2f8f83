using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes.Optics;

/// <summary>A horn that sends and one that receives, side by side with parallel axes. With no baseline they are one.</summary>
internal abstract class Horns(double baselineM) : Aperture
{
    /// <summary>One-way widths at −3 dB. The E plane is vertical for V and horizontal for H.</summary>
    public static Horns Gaussian(double ePlaneDeg, double hPlaneDeg, double baselineM = 0) =>
        new GaussianHorns(
            [
                [0, ePlaneDeg],
            ],
            [
                [0, hPlaneDeg],
            ],
            baselineM
        );

    /// <param name="pattern">Rows of GHz, degrees off the axis from 0 up, and one-way dB, as in <c>antenna.pattern</c>.</param>
    public static Horns Tabulated(IReadOnlyList<double[]> pattern, double baselineM = 0) =>
        new TabulatedHorns(pattern, baselineM);

    public override Sight See(Medium medium, Boresight boresight, double xM, double yM, double heightM)
    {
        (Ray outward, OffAxis outAngle) = Leg(medium, boresight, xM, yM + baselineM / 2, heightM);
        (Ray back, OffAxis backAngle) =
            baselineM == 0 ? (outward, outAngle) : Leg(medium, boresight, xM, yM - baselineM / 2, heightM);
        return new Sight(
            (outward.PathM + back.PathM) / 2,
            1 / Math.Sqrt(outward.SpreadM2 * back.SpreadM2),
            double.RadiansToDegrees(MathF.Asin((float)(outward.Sine + back.Sine) / 2)),
            (outward.SnowM + back.SnowM) / 2,
            (outward.WaterM + back.WaterM) / 2,
            outAngle,
            backAngle
        );
    }

    /// <summary>The wave comes from the sending horn's image, twice as far away as the point between the horns' feet.</summary>
    public override (Sight Sight, Func<double, double> AmplitudeAtHz) SeeMirror(
        Medium medium,
        Boresight boresight,
        double heightM
    )
    {
        Sight sight = See(medium, boresight, 0, 0, heightM);
        return (sight, _ => Math.Sqrt(sight.Spreading) / 2);
    }

    public override Sight SeeAhead(double rangeM) => SeeInAir(rangeM, 0, 0);

    public override Sight SeeInAir(double aheadM, double upM, double asideM)
    {
        (double LengthM, OffAxis Angle) From(double hornM)
        {
            double offM = double.Hypot(upM, asideM - hornM),
                square = Math.Pow(Math.Atan2(offM, aheadM), 2),
                upShare = offM > 0 ? Math.Pow(upM / offM, 2) : 1;
            return (double.Hypot(aheadM, offM), new OffAxis(square * upShare, square * (1 - upShare)));
        }

        ((double outM, OffAxis outAngle), (double backM, OffAxis backAngle)) = (From(-baselineM / 2), From(baselineM / 2));
        return new Sight((outM + backM) / 2, 1 / (outM * backM), 0, 0, 0, outAngle, backAngle);
    }

    public override double MirrorLikeUnitSigma0(double frequencyHz) => Math.Pow(WidthRad(frequencyHz), 2) / (8 * Math.Log(2));

    public override Spread SpreadOver(double incidenceDeg, double heightM, FrequencyGrid band)
    {
        double incidence = double.DegreesToRadians(incidenceDeg),
            widthRad = WidthRad(band.StartHz),
            reachRad = Math.Max(ReachRad(band.StartHz), ReachRad(band.StopHz)) + Math.Atan2(baselineM, heightM) + PlayRad;

        // Snow bends the beam down, onto ground that the bare beam's near side lit.
        (double sine, double cosine) = Math.SinCos(Math.Min(incidence, RingTable.HorizonRad));
        double bentRad = Math.Atan(
                (1 - CoverShare) * sine / cosine + CoverShare * sine / Math.Sqrt(CoverPermittivity - sine * sine)
            ),
            bendRad = Math.Atan2(sine, cosine) - bentRad;
        var boresight = Boresight.At(incidenceDeg);
        LogGain vv = GainAt(Polarisation.Vv, band.StartHz),
            hh = GainAt(Polarisation.Hh, band.StartHz);
        double Gain(double fromNadirRad, double azimuthRad)
        {
            double distanceM = heightM * Math.Tan(fromNadirRad);
            (double y, double x) = Math.SinCos(azimuthRad);
            var sight = default(Sight) with
            {
                Out = Direction(boresight, x * distanceM, y * distanceM + baselineM / 2, heightM),
                Back = Direction(boresight, x * distanceM, y * distanceM - baselineM / 2, heightM),
            };
            return Math.Exp(2 * Math.Max(vv(sight), hh(sight)));
        }

        double nearRad = Math.Max(0, incidence - reachRad - bendRad),
            farRad = Math.Min(RingTable.HorizonRad, incidence + reachRad);
        if (nearRad >= farRad)
            return new Spread(0, (_, _, _) => default);
        var rings = new RingTable(
            nearRad,
            farRad,
            incidence > reachRad + bendRad && reachRad < 1 ? Math.Asin(Math.Min(1, Math.Sin(reachRad) / sine)) : Math.PI,
            (ring, azimuth) =>
            {
                double nearest = Math.Min(RingTable.HorizonRad, Math.Clamp(incidence, ring, ring + bendRad));
                return Gain(ring, azimuth) + (nearest > ring ? Gain(nearest, azimuth) : 0);
            }
        );

        double RangeM(double angleRad) => heightM / Math.Cos(Math.Clamp(angleRad, 0, 1.3));
        double cells = (RangeM(incidence + widthRad) - RangeM(incidence - widthRad)) / band.RangeCellM,
            sidelobes = Math.Clamp(reachRad / (2 * widthRad), 1, 3);
        return new Spread((int)Math.Min(2000, (48 + 6 * cells) * sidelobes * (1 + bendRad / (2 * widthRad))), rings.Place);
    }

    /// <summary>The one-way full width at −3 dB; of an oval beam, that of a round one as large.</summary>
    protected abstract double WidthRad(double frequencyHz);

    /// <summary>The angle off the axis beyond which nothing counts.</summary>
    protected abstract double ReachRad(double frequencyHz);

    private static (Ray Ray, OffAxis Angle) Leg(Medium medium, Boresight boresight, double xM, double yM, double heightM)
    {
        double distanceM = Math.Sqrt(xM * xM + yM * yM);
        Ray ray = medium.Reach(distanceM, heightM);
        double perM = distanceM > 0 ? ray.Sine / distanceM : 0;
        return (ray, Direction(boresight, xM * perM, yM * perM, ray.Cosine));
    }

    private static OffAxis Direction(Boresight boresight, double x, double y, double down)
    {
        double up = x * boresight.Cosine - down * boresight.Sine,
            aside = up * up + y * y,
            angle = MathF.Atan2((float)Math.Sqrt(aside), (float)(x * boresight.Sine + down * boresight.Cosine));
        double upShare = aside > 0 ? up * up / aside : 1;
        return new OffAxis(angle * angle * upShare, angle * angle * (1 - upShare));
    }
}

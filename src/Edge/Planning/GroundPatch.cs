using SnowRadar.Dsp.Antennas;
using SnowRadar.Edge.Processing;

namespace SnowRadar.Edge.Planning;

/// <summary>The echo of ground whose σ⁰ is 1, summed ray by ray over the beam.</summary>
internal sealed class GroundPatch
{
    private const int Rings = 96,
        Bearings = 48;
    private const double FlattestCosine = 0.02,
        FaintestGain = 1e-6;

    // Sorted by range.
    private readonly List<(double RangeM, double Power)> _rays = [];

    public GroundPatch(ProcessingSettings settings, Antenna antenna, double frequencyHz, double incidenceDeg)
    {
        double heightM = settings.HeightM * double.CosPi(settings.SlopeDeg / 180),
            localRad = double.DegreesToRadians(Math.Min(88, Math.Abs(incidenceDeg - settings.SlopeDeg)));
        (double sine, double cosine) = Math.SinCos(localRad);
        (LocalRad, RangeM) = (localRad, heightM / cosine);
        if (antenna is BeamAntenna beam && settings.Antenna.WidthsDegAt(frequencyHz) is var (e, h))
        {
            double halfRad = double.DegreesToRadians(Math.Sqrt(e * h)) / 2;
            LengthM =
                heightM * (Math.Tan(Math.Min(localRad + halfRad, Math.Acos(FlattestCosine))) - Math.Tan(localRad - halfRad));
            WidthM = 2 * RangeM * Math.Tan(halfRad);
            AddBeam(beam, frequencyHz, heightM, (settings.Antenna.BaselineM ?? 0) / 2);
        }
        else
        {
            double areaM2 = antenna.Illumination(frequencyHz);
            WidthM = Math.Sqrt(4 * areaM2 / Math.PI);
            LengthM = WidthM / cosine;
            for (int strip = 0; strip < Rings; strip++)
            {
                double along = 2 * (strip + 0.5) / Rings - 1;
                _rays.Add(
                    (
                        RangeM + along * LengthM / 2 * sine,
                        Math.Sqrt(1 - along * along) * areaM2 / (cosine * Rings * Math.PI * Math.PI)
                    )
                );
            }
        }

        _rays.Sort();
        Power = _rays.Sum(ray => ray.Power);
    }

    /// <summary>The incidence from the ground's normal.</summary>
    public double LocalRad { get; }

    /// <summary>Along boresight.</summary>
    public double RangeM { get; }

    public double LengthM { get; }

    public double WidthM { get; }

    /// <summary>∫g²·dA/(4πR⁴), which is on the scale of a unit echo.</summary>
    public double Power { get; }

    /// <summary>The range before which this share of the power has arrived.</summary>
    public double RangeOfShareM(double share)
    {
        double sum = 0;
        foreach ((double rangeM, double power) in _rays)
        {
            if ((sum += power) >= share * Power)
                return rangeM;
        }

        return RangeM;
    }

    private void AddBeam(BeamAntenna beam, double frequencyHz, double heightM, double asideM)
    {
        double edgeRad = Math.PI / 2;
        while (edgeRad > 1e-4 && beam.TwoWayGain(frequencyHz, edgeRad) < FaintestGain)
            edgeRad *= 0.95;
        (double sine, double cosine) = Math.SinCos(LocalRad);
        for (int ring = 0; ring < Rings; ring++)
        {
            // Rings lie closer near the axis, where a beam with wide sidelobes has its power.
            double place = (ring + 0.5) / Rings,
                offRad = edgeRad * place * place,
                solidAngle = Math.Sin(offRad) * (2 * edgeRad * place / Rings) * (2 * Math.PI / Bearings);
            for (int bearing = 0; bearing < Bearings; bearing++)
            {
                (double aside, double up) = double.SinCosPi((bearing + 0.5) / Bearings);
                double down = cosine * Math.Cos(offRad) - sine * Math.Sin(offRad) * up;
                if (down < FlattestCosine)
                    continue;
                double parallaxRad = Math.Atan2(asideM, heightM / down);
                double gain = Math.Sqrt(
                    beam.TwoWayGain(frequencyHz, double.Hypot(offRad * up, offRad * aside + parallaxRad))
                        * beam.TwoWayGain(frequencyHz, double.Hypot(offRad * up, offRad * aside - parallaxRad))
                );
                _rays.Add((heightM / down, gain * down * solidAngle / (4 * Math.PI * heightM * heightM)));
            }
        }
    }
}

using System.Numerics;
using MathNet.Numerics.Distributions;
using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Simulation.Scenes;

/// <summary>A point target.</summary>
/// <param name="Matrix">Its echo by polarisation at the middle of the sweep, as a perfect radar would receive it.</param>
internal sealed record PatchPoint(double RangeM, Complex[] Matrix);

/// <summary>The scatterers that one antenna lights on one spot of snow.</summary>
internal static class Patch
{
    private const int Rays = 32;

    /// <summary>
    /// Rays are drawn from the two-way beam, so each stands for an equal share of it and no integral is needed.
    /// </summary>
    public static List<PatchPoint> Draw(
        Snow snow,
        Antenna antenna,
        double heightM,
        double incidenceDeg,
        double centreHz,
        Random random
    )
    {
        List<PatchPoint> scatterers = [];
        double incidence = double.DegreesToRadians(incidenceDeg),
            surfaceM = heightM - snow.DepthM,
            index = Math.Sqrt(snow.Permittivity);
        double share = antenna.Illumination(centreHz) / (4 * Math.PI * Rays);
        double[] amplitudes =
        [
            .. Enum.GetValues<Polarisation>()
                .Select(each => Math.Pow(10, snow.Sigma0DbAt(each, Math.Abs(incidenceDeg), centreHz) / 20)),
        ];
        Complex hhTurn = Complex.FromPolarCoordinates(1, double.DegreesToRadians(snow.ZetaDegAt(Math.Abs(incidenceDeg))));
        for (int ray = 0; ray < Rays; ray++)
        {
            (double cosine, double rangeM) = Cast(antenna, centreHz, incidence, surfaceM, random);
            if (cosine < 0.02)
                continue;
            double weight = Math.Sqrt(share / (antenna.Spreading(rangeM) * cosine));
            if (ray < Rays * snow.GroundShare)
                rangeM += snow.DepthM * index / Math.Sqrt(1 - (1 - cosine * cosine) / snow.Permittivity);
            Complex vv = Speckle(random),
                cross = Speckle(random),
                hh = hhTurn * (snow.Alpha * vv + Math.Sqrt(1 - snow.Alpha * snow.Alpha) * Speckle(random));
            scatterers.Add(
                new PatchPoint(
                    rangeM,
                    [
                        weight * amplitudes[0] * vv,
                        weight * amplitudes[1] * cross,
                        weight * amplitudes[2] * cross,
                        weight * amplitudes[3] * hh,
                    ]
                )
            );
        }

        if (Math.Abs(incidenceDeg) > 2 || snow.SpecularShare == 0)
            return scatterers;
        double mirror = amplitudes[0] * Math.Sqrt(snow.SpecularShare * Rays * share / antenna.Spreading(surfaceM));
        foreach (
            (double rangeM, double part) in new[]
            {
                (surfaceM, 1 - snow.GroundShare),
                (surfaceM + index * snow.DepthM, snow.GroundShare),
            }
        )
        {
            var echo = Complex.FromPolarCoordinates(mirror * Math.Sqrt(part), 2 * Math.PI * random.NextDouble());
            scatterers.Add(new PatchPoint(rangeM, [echo, 0, 0, echo]));
        }
        return scatterers;
    }

    public static Complex Speckle(Random random) =>
        new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)) / Math.Sqrt(2);

    private static (double Cosine, double RangeM) Cast(
        Antenna antenna,
        double frequencyHz,
        double incidence,
        double surfaceM,
        Random random
    )
    {
        if (antenna is not BeamAntenna)
        {
            double acrossM =
                Math.Sqrt(antenna.Illumination(frequencyHz) / Math.PI * random.NextDouble())
                * Math.Cos(2 * Math.PI * random.NextDouble());
            return (Math.Cos(incidence), surfaceM / Math.Cos(incidence) + acrossM * Math.Tan(incidence));
        }

        Complex offAxis = Speckle(random) * Math.Sqrt(antenna.Illumination(frequencyHz) / Math.PI);
        double cosine =
            Math.Cos(incidence) * Math.Cos(offAxis.Magnitude)
            - Math.Sin(incidence) * Math.Sin(offAxis.Magnitude) * Math.Cos(offAxis.Phase);
        return (cosine, surfaceM / cosine);
    }
}

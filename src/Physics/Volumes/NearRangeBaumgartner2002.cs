using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace SnowRadar.Physics.Volumes;

/// <summary>
/// How much less σ⁰ a nearby antenna sees than a satellite, because its wave goes on spreading inside the snow.
/// </summary>
/// <remarks>Baumgartner, Munk, Jezek and Gogineni (2002), IEEE Trans. Geosci. Remote Sens. 40(2), 494. For a pencil beam
/// the ratio is x·eˣ·E₂(x) with x = 2κR. It assumes a uniform half-space with no echo from its surface. The paper ignores
/// refraction; a snow permittivity above 1 adds it.</remarks>
public sealed class NearRangeBaumgartner2002
{
    private const double LeastExtinctionPerM = 1e-15,
        MostExtinctionPerM = 1e12;
    private static readonly GaussLegendreRule Rule = new(0, 1, 32);

    private readonly double _index;
    private readonly Ray[] _rays;

    /// <summary>Sets up one antenna.</summary>
    /// <param name="rangeM">Along boresight to the surface.</param>
    /// <param name="incidenceDeg">Matters only with a wide beam or with refraction.</param>
    /// <param name="beamwidthDeg">One-way full width at half power of a Gaussian beam; 0 for a pencil beam.</param>
    /// <param name="snowPermittivity">1 ignores refraction.</param>
    public NearRangeBaumgartner2002(double rangeM, double incidenceDeg = 0, double beamwidthDeg = 0, double snowPermittivity = 1)
    {
        Require.Positive(rangeM);
        double cosine = Wave.Cosine(incidenceDeg);
        _index = Math.Sqrt(Require.Between(snowPermittivity, 1, 100));
        _rays =
            Require.Between(beamwidthDeg, 0, 180) == 0
                ? [new Ray(rangeM, cosine, 1)]
                : Beam(rangeM * cosine, double.DegreesToRadians(incidenceDeg), double.DegreesToRadians(beamwidthDeg));
        Validity = Caveat.When(
            incidenceDeg + beamwidthDeg > 90,
            "beam_reaches_horizon",
            $"The beam reaches the horizon, where the model's flat, endless snowfield matters."
        );
    }

    /// <summary>Warns when the beam reaches the horizon.</summary>
    public IReadOnlyList<Caveat> Validity { get; }

    /// <summary>The path over which the echo falls to 1/e, there and back: 1/(2κ).</summary>
    public static double TwoWayPenetrationM(double extinctionPerM) => 0.5 / Require.Positive(extinctionPerM);

    /// <summary>The nearby σ⁰ minus the satellite's, in dB.</summary>
    public double DeltaDb(double extinctionPerM) => UncheckedDeltaDb(Require.Positive(extinctionPerM));

    /// <summary>The extinction that explains a nearby σ⁰ minus the satellite's.</summary>
    public double ExtinctionPerM(double deltaDb)
    {
        double least = UncheckedDeltaDb(LeastExtinctionPerM),
            opaque = UncheckedDeltaDb(MostExtinctionPerM);
        Require.That(
            deltaDb < opaque,
            nameof(deltaDb),
            $"(ground minus satellite) must be below {Math.Round(opaque, 3) + 0.0} dB, as of opaque snow, not {deltaDb}."
        );
        Require.That(deltaDb > least, nameof(deltaDb), $"must be above {least:F0} dB, not {deltaDb}.");
        return Math.Exp(
            Brent.FindRoot(
                logExtinction => UncheckedDeltaDb(Math.Exp(logExtinction)) - deltaDb,
                Math.Log(LeastExtinctionPerM),
                Math.Log(MostExtinctionPerM),
                accuracy: 1e-12,
                maxIterations: 500
            )
        );
    }

    private double UncheckedDeltaDb(double extinctionPerM) =>
        Decibels.FromPower(_rays.Sum(ray => ray.Weight * Ratio(2 * extinctionPerM * ray.RangeM * _index, ray.Cosine)));

    /// <summary>Refraction gives the wave two radii of curvature, and so two values of x.</summary>
    private double Ratio(double across, double cosine)
    {
        double refractedCosineSquared = 1 - (1 - cosine * cosine) / (_index * _index);
        double along = _index == 1 ? across : across * refractedCosineSquared / (cosine * cosine);
        if (along - across > 1e-5 * across)
            return across
                * along
                / (along - across)
                * (ScaledExponentialIntegral(across, 1) - ScaledExponentialIntegral(along, 1));
        double x = Math.Sqrt(across * along);
        return x * ScaledExponentialIntegral(x, 2);
    }

    /// <summary>eˣ·Eₙ(x), whose two factors overflow and underflow at a satellite's range.</summary>
    private static double ScaledExponentialIntegral(double x, int order)
    {
        if (x <= 1)
            return Math.Exp(x) * SpecialFunctions.ExponentialIntegral(x, order);
        double continuedFraction = 0;
        for (int k = 8 + (int)(100 / x); k >= 1; k--)
            continuedFraction = k * (order + k - 1) / (x + order + 2 * k - continuedFraction);
        return 1 / (x + order - continuedFraction);
    }

    /// <summary>Samples the part of the beam that meets the snow. Per unit solid angle, g²·dA/R⁴ goes as g²·cos ψ.</summary>
    private static Ray[] Beam(double heightM, double incidenceRad, double beamwidthRad)
    {
        (double sin, double cos) = Math.SinCos(incidenceRad);
        double widest = Math.Min(2.2 * beamwidthRad, Math.PI / 2 + incidenceRad);
        var rays = new List<Ray>();
        for (int i = 0; i < Rule.Order; i++)
        {
            double offAxis = widest * Rule.GetAbscissa(i);
            (double offSin, double offCos) = Math.SinCos(offAxis);
            double twoWayGain = Math.Exp(-8 * Math.Log(2) * Math.Pow(offAxis / beamwidthRad, 2));
            double toHorizon = cos * offCos >= sin * offSin ? Math.PI : Math.Acos(Math.Min(1, -cos * offCos / (sin * offSin)));
            for (int j = 0; j < Rule.Order; j++)
            {
                double local = cos * offCos + sin * offSin * Math.Cos(toHorizon * Rule.GetAbscissa(j));
                double solidAngle = offSin / widest * Rule.GetWeight(i) * toHorizon * Rule.GetWeight(j);
                if (local > 0)
                    rays.Add(new Ray(heightM / local, local, twoWayGain * local * solidAngle));
            }
        }
        double total = rays.Sum(ray => ray.Weight);
        return [.. rays.Select(ray => ray with { Weight = ray.Weight / total * ray.Cosine / cos })];
    }

    private readonly record struct Ray(double RangeM, double Cosine, double Weight);
}

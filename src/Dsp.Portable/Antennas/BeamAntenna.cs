using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>A spherical wave whose pattern is the same all round its boresight.</summary>
/// <remarks>
/// Over level ground at height H, g²·dA/R⁴ is g²·cos ψ·dΩ/H² for a ray at local incidence ψ. Round a ring about boresight
/// cos ψ averages cos θ·cos a, so the integral parts into ∫g²·cos a·dΩ and the geometry, exactly and for any width of beam.
/// What the horizon or the gate cuts off is taken out through the <see cref="Footprint"/>.
/// </remarks>
public abstract class BeamAntenna : Antenna
{
    private const int Rings = 32;
    private const int Spokes = 24;
    private const double NadirGain = 1e-3;

    // Rays nearer to the horizon than this come from fifty heights away, and carry no weight.
    private const double LeastCosine = 0.02;

    private readonly double[] _spokeCosines = new double[Spokes];

    private protected BeamAntenna()
    {
        for (int spoke = 0; spoke < Spokes; spoke++)
            _spokeCosines[spoke] = Elementary.Cos(Elementary.Pi * (spoke + 0.5) / Spokes);
    }

    /// <summary>The two-way power pattern g², which is 1 on boresight.</summary>
    public abstract double TwoWayGain(double frequencyHz, double offAxisRad);

    /// <inheritdoc/>
    public override double Spreading(double rangeM) => rangeM * rangeM;

    /// <inheritdoc/>
    public override bool SeesNadir(double frequencyHz, double incidenceRad) => TwoWayGain(frequencyHz, incidenceRad) > NadirGain;

    internal override double SpreadingBelow(double surfaceM, double apparentDepthM, double index, double cosIncidence)
    {
        double squaredCosine = cosIncidence * cosIncidence,
            refractedSquaredCosine = 1 - (1 - squaredCosine) / (index * index);
        double depth = apparentDepthM / (index * index * surfaceM);
        return Elementary.Max(0, (1 + depth) * (1 + depth * squaredCosine / refractedSquaredCosine));
    }

    internal override void Cast(Footprint footprint, double frequencyHz, double incidenceRad)
    {
        double edge = EdgeRad(frequencyHz),
            cosine = Elementary.Cos(incidenceRad),
            sine = Elementary.Sin(incidenceRad);
        double steepest = Elementary.Cos(Elementary.Max(0, incidenceRad - edge));
        double flattest = Elementary.Max(LeastCosine, Elementary.Cos(incidenceRad + edge));
        double spacing = (steepest - flattest) / (Footprint.Strips - 1),
            total = 0;
        double stripsPerCosine = Elementary.Ratio(1, spacing);
        footprint.Begin(cosine);
        for (int strip = 0; strip < Footprint.Strips; strip++)
            footprint.Place(strip, cosine / (steepest - strip * spacing), 0);

        for (int ring = 0; ring < Rings; ring++)
        {
            // Rings crowd towards boresight, so that a main lobe is resolved even when sidelobes put the edge far out.
            double place = (ring + 0.5) / Rings,
                offAxis = edge * place * (0.25 + 0.75 * place);
            double along = Elementary.Cos(offAxis),
                across = Elementary.Sin(offAxis);
            double weight = TwoWayGain(frequencyHz, offAxis) * across * (0.25 + 1.5 * place);
            total += Spokes * weight * along * cosine;
            foreach (double spokeCosine in _spokeCosines)
            {
                double local = cosine * along - sine * across * spokeCosine;
                if (local >= flattest)
                    footprint.Add((steepest - local) * stripsPerCosine, weight * local);
            }
        }

        footprint.Finish(total);
    }

    /// <summary>The angle off boresight, up to π/2, beyond which the beam carries no power that matters.</summary>
    private protected abstract double EdgeRad(double frequencyHz);
}

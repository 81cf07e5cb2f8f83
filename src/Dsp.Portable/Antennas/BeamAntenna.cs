using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Antennas;

/// <summary>A spherical wave.</summary>
/// <remarks>
/// Over level ground at height H, g²·dA/R⁴ is g²·cos ψ·dΩ/H² for a ray at local incidence ψ. Round a ring about boresight
/// cos ψ averages cos θ·cos a, so the integral parts into ∫g²·cos a·dΩ and the geometry, exactly and for any width of beam.
/// What the horizon, the gate or a polarisation's own pattern changes is put right through the <see cref="Footprint"/>.
/// </remarks>
public abstract class BeamAntenna : Antenna
{
    private const int Azimuths = 16;
    private const double NadirGain = 1e-3;

    // Rays nearer to the horizon than this come from fifty heights away, and carry no weight.
    private const double FlattestRad = 1.55;

    // Steps are even within this many of the beam's standard deviations, and grow beyond, where only sidelobes are.
    private const double EvenDeviations = 2.5;

    // A null is never as deep, or aimed as well, as a pattern says.
    private const double AimErrorRad = 1.5 * Elementary.RadiansPerDegree;

    private protected BeamAntenna() { }

    internal override bool IsSpherical => true;

    /// <summary>The two-way power pattern g², which is 1 on boresight.</summary>
    public abstract double TwoWayGain(double frequencyHz, double offAxisRad);

    /// <inheritdoc/>
    public override double Spreading(double rangeM) => rangeM * rangeM;

    /// <inheritdoc/>
    public override bool SeesNadir(double frequencyHz, double incidenceRad) => TwoWayGain(frequencyHz, incidenceRad) > NadirGain;

    internal override double GainBetweenHorns(double frequencyHz, int polarisation, double offAxisRad) =>
        Gain(frequencyHz, polarisation, offAxisRad * offAxisRad, 0);

    internal override void Cast(Footprint footprint)
    {
        double frequencyHz = footprint.FrequencyHz,
            incidence = footprint.IncidenceRad;
        double illumination = Illumination(frequencyHz),
            edge = EdgeRad(frequencyHz);
        double even = EvenDeviations * Elementary.Sqrt(illumination / (2 * Elementary.Pi));
        double first = Elementary.Asinh(-Elementary.Min(edge, incidence) / even),
            step = (Elementary.Asinh(Elementary.Min(edge, FlattestRad - incidence) / even) - first) / Footprint.Strips;
        double near = incidence + even * Elementary.Sinh(first);
        for (int strip = 0; strip < Footprint.Strips; strip++)
        {
            double far = incidence + even * Elementary.Sinh(first + (strip + 1) * step),
                place = first + (strip + 0.5) * step;
            double offset = even * Elementary.Sinh(place),
                local = incidence + offset;
            double width = step * Elementary.Sqrt(even * even + offset * offset);
            double weight = GainRound(footprint, local, edge, even) * Elementary.Sin(2 * local) / 2 * width;
            footprint.PlaceRays(strip, near, local, far, weight / (illumination * footprint.CosIncidence));
            near = far;
        }

        double nadirGain = 0;
        for (int side = -1; side <= 1; side++)
        {
            double offAxis = incidence + side * Elementary.Min(AimErrorRad, even / 8);
            nadirGain = Elementary.Max(nadirGain, Gain(frequencyHz, footprint.Polarisation, offAxis * offAxis, 1));
        }

        footprint.MirrorSigma0 = Elementary.Pi * nadirGain / (illumination * footprint.CosIncidence);
        if (footprint.BaselineM > 0)
            footprint.ParallaxDecay = ParallaxDecay(frequencyHz, footprint.Polarisation, footprint.UsualParallaxRad);
    }

    /// <summary>The angle off boresight, up to π/2, beyond which the beam carries no power that matters.</summary>
    private protected abstract double EdgeRad(double frequencyHz);

    /// <summary>The product of the two horns' gains. <paramref name="vertical"/> is the squared sine of the bearing.</summary>
    private protected virtual double Gain(double frequencyHz, int polarisation, double squaredOffAxis, double vertical) =>
        TwoWayGain(frequencyHz, Elementary.Sqrt(squaredOffAxis));

    /// <summary>The k for which two beams that each point δ to one side keep exp(−k·δ²) of their overlap, near a given δ.</summary>
    private protected virtual double ParallaxDecay(double frequencyHz, int polarisation, double parallaxRad)
    {
        const int Steps = 14;
        double step = 4 * Elementary.Sqrt(Illumination(frequencyHz) / (2 * Elementary.Pi)) / Steps,
            apart = 0,
            together = 0;
        for (int point = 0; point < Steps * Steps; point++)
        {
            int row = point / Steps;
            double up = (row + 0.5) * step,
                side = (point % Steps + 0.5) * step;
            double left = Gain(frequencyHz, polarisation, up * up + (side + parallaxRad) * (side + parallaxRad), 0),
                right = Gain(frequencyHz, polarisation, up * up + (side - parallaxRad) * (side - parallaxRad), 0);
            apart += Elementary.Sqrt(left * right);
            together += Gain(frequencyHz, polarisation, up * up + side * side, 0);
        }

        return Elementary.Max(0, Elementary.Ratio(-Elementary.Log(apart / together), parallaxRad * parallaxRad));
    }

    /// <summary>The integral of the gain over azimuth, for the rays that meet the ground at one incidence.</summary>
    private double GainRound(Footprint footprint, double local, double edge, double even)
    {
        double sine = Elementary.Sin(local),
            sines = sine * Elementary.Sin(footprint.IncidenceRad);
        double halfChord = Elementary.Sin((local - footprint.IncidenceRad) / 2),
            lever = Elementary.Max(1e-6, Elementary.Sqrt(sines));
        double widest = edge < 2 * lever ? 2 * Elementary.Asin(edge / (2 * lever)) : Elementary.Pi,
            scale = even / lever;
        double step = Elementary.Asinh(widest / scale) / Azimuths,
            growth = Elementary.Exp(step);
        double rising = Elementary.Exp(step / 2),
            sum = 0;
        for (int ray = 0; ray < Azimuths; ray++, rising *= growth)
        {
            double half = Elementary.Sin(scale * (rising - 1 / rising) / 4);

            // The square of the chord from boresight to the ray, and from it the series of the arc's square.
            double chord = 4 * (halfChord * halfChord + sines * half * half);
            if (chord > 2)
                break;
            double arc = chord * (1 + chord * (1.0 / 12 + chord * (1.0 / 90 + chord * (1.0 / 560 + chord / 2000))));
            double sideways = Elementary.Ratio(4 * sine * sine * half * half * (1 - half * half), chord * (1 - chord / 4));
            sum += Gain(footprint.FrequencyHz, footprint.Polarisation, arc, 1 - sideways) * (rising + 1 / rising);
        }

        return sum * scale * step;
    }
}

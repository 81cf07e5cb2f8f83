using System.Numerics;
using SnowRadar.Physics.Dielectrics;
using SnowRadar.Physics.Surfaces;

namespace SnowRadar.Physics.Snowpacks;

/// <summary>The backscatter of flat layers of dry snow over rough ground, as a distant radar sees it.</summary>
/// <remarks>The improved Born approximation (Mätzler 1998) for an exponential microstructure, scattered once, with
/// refraction, the bounce off the ground, and <see cref="IemFung1992"/> inside the last layer. The factor for multiple
/// scattering is not Mätzler's: it is a fit to SMRT (Picard et al. 2018).</remarks>
public sealed class SnowpackMatzler1998
{
    /// <summary>Nearer to nadir, the mirror echoes of the layers swamp what this model gives.</summary>
    public const double LeastIncidenceDeg = 10;

    private const int MostLayers = 10_000;

    private readonly IReadOnlyList<PitLayer> _pit;
    private readonly LayerOptics[] _layers;
    private readonly double _freqGhz,
        _multipleScattering;

    /// <summary>Sets up one pack at one frequency.</summary>
    /// <param name="pit">From the top down.</param>
    /// <param name="freqGhz">The radar's frequency.</param>
    public SnowpackMatzler1998(IReadOnlyList<PitLayer> pit, double freqGhz)
    {
        Require.That(pit.Count is > 0 and <= MostLayers, nameof(pit), $"must have from 1 to {MostLayers} layers.");
        (_pit, _freqGhz, _layers) = ([.. pit], Require.Between(freqGhz, 0.1, 300), new LayerOptics[pit.Count]);
        for (int i = 0; i < _layers.Length; i++)
        {
            _layers[i] = LayerOptics.Of(pit[i], freqGhz);
            ScatteringOpticalDepth += _layers[i].ScatteringPerM * _layers[i].ThicknessM;
        }
        _multipleScattering = 1 + 1.09 * Math.Pow(ScatteringOpticalDepth, 0.82);
    }

    /// <summary>κ_s·d, summed down to the ground.</summary>
    public double ScatteringOpticalDepth { get; }

    // In the last layer the wave is as short as one of this frequency in air.
    private double FootGhz => _freqGhz * Math.Sqrt(_layers[^1].Permittivity);

    /// <summary>Describes a ground, and refuses an impossible one under names that tell it from the snow.</summary>
    public static RoughSurface Ground(
        Complex groundPermittivity,
        double groundRmsHeightM,
        double groundCorrelationLengthM,
        Correlation correlation = Correlation.Exponential
    ) =>
        new(
            Require.Between(groundRmsHeightM, 0, 1),
            Require.Between(groundCorrelationLengthM, 1e-6, 1000),
            correlation,
            Require.Permittivity(groundPermittivity)
        );

    /// <summary>σ⁰ in linear units.</summary>
    /// <param name="incidenceDeg">In the air; 0 is nadir.</param>
    /// <param name="ground">Null for one that sends nothing back. A flat one gives only the bounce.</param>
    public (SnowpackEcho Vv, SnowpackEcho Hh) Sigma0(double incidenceDeg, RoughSurface? ground = null) =>
        Sigma0(incidenceDeg, ground is null ? default : GroundUnder(incidenceDeg, ground));

    /// <summary>Warns of dense or melting layers, strong scattering, a look near nadir, and a ground beyond the IEM.</summary>
    public IReadOnlyList<Caveat> Validity(double incidenceDeg, RoughSurface? ground = null) =>
        [
            .. Caveat.When(
                _pit.Any(layer => layer.DensityKgM3 > DrySnowTiuri1984.IceDensityKgM3 / 2),
                "dense_layer",
                $"The model holds for snow up to 458 kg/m³, and not for crusts of ice."
            ),
            .. Caveat.When(
                _pit.Any(layer => layer.TemperatureC > -0.1),
                "melting_layer",
                $"A layer is at 0 °C. The model is for dry snow, and a little water lowers σ⁰ by several dB."
            ),
            .. Caveat.When(
                ScatteringOpticalDepth > 0.5,
                "multiple_scattering",
                $"It holds to a scattering optical depth of 0.5; at {_freqGhz:G4} GHz it is {ScatteringOpticalDepth:G3}."
            ),
            .. Caveat.When(
                incidenceDeg < LeastIncidenceDeg,
                "near_nadir",
                $"Within {LeastIncidenceDeg}° of nadir the layers echo like mirrors, which the model leaves out."
            ),
            .. IceMatzler2006.Validity(_freqGhz, _pit.Min(layer => layer.TemperatureC)),
            .. (ground is null ? [] : IemFung1992.Validity(SeenFromSnow(ground), FootGhz)).Select(caveat =>
                caveat with
                {
                    Message = $"The ground, at the frequency that has the snow's wavelength: {caveat.Message}",
                }
            ),
        ];

    /// <summary>It depends on the pack only through the last layer's permittivity, so a fit can often keep it.</summary>
    internal GroundResponse GroundUnder(double incidenceDeg, RoughSurface ground)
    {
        RoughSurface seen = SeenFromSnow(ground);
        double cosine = CosineIn(_layers[^1].Permittivity, Wave.Cosine(incidenceDeg)),
            refractedDeg = double.RadiansToDegrees(Math.Acos(cosine)),
            phaseSpread = 2 * seen.Ks(FootGhz) * cosine,
            mirrorShare = Math.Exp(-phaseSpread * phaseSpread);
        (Complex v, Complex h) = Fresnel1823.Reflection(seen.Permittivity, refractedDeg);
        (double vv, double hh) = IemFung1992.Sigma0(seen, FootGhz, refractedDeg);
        return new GroundResponse(vv, hh, mirrorShare * v.Magnitude * v.Magnitude, mirrorShare * h.Magnitude * h.Magnitude);
    }

    internal (SnowpackEcho Vv, SnowpackEcho Hh) Sigma0(double incidenceDeg, GroundResponse ground)
    {
        double airCosine = Wave.Cosine(incidenceDeg);
        (double permittivityAbove, double normalAbove, double spreading) = (1, airCosine, 1);
        // Each is what is left of the power after the way down to this depth and back.
        (double reachV, double reachH) = (1, 1);
        (double volumeV, double volumeH, double bounceV, double bounceH) = (0, 0, 0, 0);
        foreach (
            (
                double thicknessM,
                double permittivity,
                double strength,
                double size,
                double scattering,
                double absorption
            ) in _layers
        )
        {
            double cosine = CosineIn(permittivity, airCosine),
                normal = Math.Sqrt(permittivity) * cosine,
                extinction = scattering + absorption;
            reachV *= ThroughAndBack(permittivity * normalAbove, permittivityAbove * normal);
            reachH *= ThroughAndBack(normalAbove, normal);
            spreading = airCosine * airCosine / (normal * normal);

            double transmission = Math.Exp(-2 * extinction * thicknessM / cosine),
                direct = spreading * strength / Square(1 + size) * cosine * (1 - transmission) / (2 * extinction),
                sideways = spreading * strength * thicknessM / Square(1 + size * (1 - cosine * cosine));
            (volumeV, volumeH) = (volumeV + reachV * direct, volumeH + reachH * direct);
            (bounceV, bounceH) = (bounceV + sideways * Square(2 * cosine * cosine - 1), bounceH + sideways);
            (reachV, reachH) = (reachV * transmission, reachH * transmission);
            (permittivityAbove, normalAbove) = (permittivity, normal);
        }
        return (
            new(_multipleScattering * (volumeV + 2 * reachV * ground.MirrorV * bounceV), reachV * spreading * ground.Sigma0Vv),
            new(_multipleScattering * (volumeH + 2 * reachH * ground.MirrorH * bounceH), reachH * spreading * ground.Sigma0Hh)
        );
    }

    private static double Square(double value) => value * value;

    private static double CosineIn(double permittivity, double airCosine) =>
        Math.Sqrt(1 - (1 - airCosine * airCosine) / permittivity);

    /// <summary>(1 − Γ)² of a boundary whose amplitude reflection is (a − b)/(a + b).</summary>
    private static double ThroughAndBack(double a, double b) => Square(1 - Square((a - b) / (a + b)));

    private RoughSurface SeenFromSnow(RoughSurface ground)
    {
        double snow = _layers[^1].Permittivity;
        Require.That(
            ground.Permittivity.Real >= snow,
            "groundPermittivity",
            $"must be at least that of the snow on it, {snow:G3}."
        );
        return new RoughSurface(ground.RmsHeightM, ground.CorrelationLengthM, ground.Correlation, ground.Permittivity / snow);
    }
}

/// <summary>The backscatter of a pack in one polarisation, in linear units.</summary>
/// <param name="SnowSigma0">From the snow, with what reaches or leaves it by way of the ground.</param>
/// <param name="GroundSigma0">From the ground's roughness, through the snow.</param>
public readonly record struct SnowpackEcho(double SnowSigma0, double GroundSigma0)
{
    /// <summary>Snow and ground together.</summary>
    public double Sigma0 => SnowSigma0 + GroundSigma0;
}

/// <summary>The ground as the last layer sees it: its backscatter, and the share of the power that it mirrors.</summary>
internal readonly record struct GroundResponse(double Sigma0Vv, double Sigma0Hh, double MirrorV, double MirrorH);

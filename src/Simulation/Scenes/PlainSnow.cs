using SnowRadar.Dsp.Sweeps;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>
/// Builds the pack of one dry layer that has a <see cref="Snow"/>'s σ⁰ at every angle and frequency. Surface, volume and
/// ground share that σ⁰ as the usual pack's laws would.
/// </summary>
internal sealed class PlainSnow(Snow snow, Stand stand)
{
    // Of the snow's own echo, at 40° and 10 GHz.
    private const double SurfaceShare = 0.4;

    private static readonly Law[] Shapes =
    [
        .. new[] { Pack.Bare.Surface.Law, Pack.Bare.Volume, Pack.Bare.Ground.Law }.Select(law => law with { Sigma0Db = 0 }),
    ];

    private readonly double[] _shares =
        snow.DepthM > 0
            ? [SurfaceShare * (1 - snow.GroundShare), (1 - SurfaceShare) * (1 - snow.GroundShare), snow.GroundShare]
            : [0, 0, 1];

    private enum Part
    {
        Surface,
        Volume,
        Ground,
    }

    /// <param name="mirrorLikeUnitSigma0">The antenna's, at <paramref name="centreHz"/>.</param>
    public Pack ToPack(double mirrorLikeUnitSigma0, double centreHz)
    {
        Pack pack = new([new Layer(snow.DepthM, snow.DensityKgM3) { Permittivity = snow.Permittivity }])
        {
            Surface = Pack.Bare.Surface with { Law = LawOf(Part.Surface) },
            Volume = LawOf(Part.Volume),
            Ground = Pack.Bare.Ground with { Law = LawOf(Part.Ground) },
        };
        if (!snow.HasSpecularShare)
            return pack;
        double mirrors =
                snow.SpecularShare * mirrorLikeUnitSigma0 * double.Exp10(snow.Sigma0DbAt(Polarisation.Vv, 0, centreHz) / 10),
            groundShare = _shares[(int)Part.Ground];
        return pack with
        {
            Surface = pack.Surface with { MirrorShare = 1, Reflectivity = mirrors * (1 - groundShare) },
            Ground = pack.Ground with { MirrorShare = 1, Reflectivity = mirrors * groundShare / Seen(Part.Ground, 0) },
        };
    }

    private Law LawOf(Part part) =>
        _shares[(int)part] > 0
            ? new PartLaw(this, part) { Correlation = snow.Alpha, HhLeadDegPerDeg = snow.ZetaDegAt(1) }
            : Law.None;

    private double Sigma0Of(Part part, Polarisation polarisation, double incidenceDeg, double frequencyHz)
    {
        double Weight(Part each) => _shares[(int)each] * Shapes[(int)each].At(polarisation, incidenceDeg, frequencyHz);
        return double.Exp10(snow.Sigma0DbAt(polarisation, incidenceDeg, frequencyHz) / 10)
            * Weight(part)
            / (Weight(Part.Surface) + Weight(Part.Volume) + Weight(Part.Ground))
            / Seen(part, incidenceDeg);
    }

    /// <summary>What a part whose law is 1 adds to σ⁰, after the spreading beyond the surface.</summary>
    private double Seen(Part part, double incidenceDeg)
    {
        double cosine = double.CosPi(incidenceDeg / 180),
            insideSquared = Math.Max(1e-12, snow.Permittivity - 1 + cosine * cosine),
            across = snow.DepthM / (stand.HeightM - snow.DepthM) * cosine / Math.Sqrt(insideSquared),
            along = across * snow.Permittivity * cosine * cosine / insideSquared;
        return part switch
        {
            Part.Surface => 1,
            Part.Ground => 1 / ((1 + across) * (1 + along)),
            _ => snow.DepthM
                * (Math.Abs(across - along) < 1e-9 ? 1 / (1 + across) : Math.Log((1 + across) / (1 + along)) / (across - along)),
        };
    }

    private sealed record PartLaw(PlainSnow Whole, Part Part) : Law(0)
    {
        public override double At(Polarisation polarisation, double incidenceDeg, double frequencyHz) =>
            Whole.Sigma0Of(Part, polarisation, Math.Min(90, incidenceDeg), frequencyHz);
    }
}

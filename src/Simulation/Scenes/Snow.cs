using SnowRadar.Dsp.Sweeps;
using SnowRadar.Physics.Dielectrics;
using SnowRadar.Simulation.Scenes.Packs;

namespace SnowRadar.Simulation.Scenes;

/// <summary>The truth that a simulated radar should find. Its laws are plausible, and are not a model of any real snow.</summary>
/// <remarks>
/// A <see cref="Season"/> gives layered snow, which these values sum up. Setting any of them but the air's temperature
/// makes it one dry layer.
/// </remarks>
public sealed record Snow
{
    private const double UsualHeightM = 5;

    private readonly double? _specularShare;

    /// <summary>Vertical.</summary>
    public double DepthM
    {
        get;
        init => (field, Layered) = (value, null);
    } = 0.6;

    public double Permittivity
    {
        get;
        init => (field, Layered) = (value, null);
    } = 1.5;

    /// <summary>σ⁰ in vv at an incidence of 40° and 10 GHz.</summary>
    public double Sigma0Db
    {
        get => Layered is null ? field : Sigma0DbAt(Polarisation.Vv, Law.ReferenceDeg, Law.ReferenceHz);
        init => (field, Layered) = (value, null);
    } = -12;

    /// <summary>The share of that echo that comes from the ground below. It is larger at lower frequencies.</summary>
    public double GroundShare
    {
        get;
        init => (field, Layered) = (value, null);
    } = 0.95;

    /// <summary>
    /// The mirror-like echo of the two interfaces at nadir, over the diffuse one. Until it is set it reads 0, and the
    /// permittivities decide.
    /// </summary>
    public double SpecularShare
    {
        get => _specularShare ?? 0;
        init => (_specularShare, Layered) = (value, null);
    }

    public double Alpha
    {
        get;
        init => (field, Layered) = (value, null);
    } = 0.75;

    public double AirTemperatureC { get; init; } = -8;

    /// <summary>Ice and liquid water, in a vertical column.</summary>
    public double WaterEquivalentMm => Layered?.WaterEquivalentMm ?? DepthM * DensityKgM3;

    /// <summary>The share of the volume that is liquid water, where it is wettest. Dry snow has 0.</summary>
    public double Wetness => Layered?.Wetness ?? 0;

    internal Pack? Layered { get; private init; }

    /// <summary>The σ⁰ of layered snow depends on how far away the antenna is.</summary>
    internal Stand SeenFrom { get; init; } = new(UsualHeightM);

    internal bool HasSpecularShare => _specularShare is not null;

    internal double DensityKgM3 =>
        DrySnowTiuri1984.DensityKgM3(Math.Clamp(Permittivity, 1, DrySnowTiuri1984.Permittivity(DrySnowTiuri1984.IceDensityKgM3)));

    /// <summary>The diffuse backscattering coefficient, referred to the snow's surface.</summary>
    /// <param name="incidenceDeg">From the ground's normal.</param>
    public double Sigma0DbAt(Polarisation polarisation, double incidenceDeg, double frequencyHz) =>
        Layered is not null
            ? Truth.Of(Layered, SeenFrom, polarisation, incidenceDeg + SeenFrom.SlopeDeg, frequencyHz).Sigma0Db
            : Sigma0Db
                - 0.15 * (incidenceDeg - 40)
                + 8 * Math.Log10(frequencyHz / 10e9)
                + polarisation switch
                {
                    Polarisation.Vv => 0,
                    Polarisation.Hh => -0.03 * incidenceDeg,
                    _ => -13 + 0.05 * incidenceDeg,
                };

    public double ZetaDegAt(double incidenceDeg) => 0.4 * incidenceDeg * DepthM;

    /// <summary>Puts any pack on the bench.</summary>
    internal static Snow Of(Pack pack)
    {
        double depthM = pack.DepthM;
        var truth = Truth.Of(
            pack,
            new Stand(Math.Max(UsualHeightM, 2 * depthM)),
            Polarisation.Vv,
            Law.ReferenceDeg,
            Law.ReferenceHz
        );
        double groundShare = truth.Ground / truth.Sigma0;
        return new Snow
        {
            DepthM = depthM,
            Permittivity = depthM > 0 ? DrySnowTiuri1984.Permittivity(pack.WaterEquivalentMm / depthM) : 1,
            Sigma0Db = truth.Sigma0Db,
            GroundShare = groundShare,
            Alpha = double.Lerp(pack.Volume.Correlation, pack.Ground.Law.Correlation, groundShare),
            Layered = pack,
        };
    }
}

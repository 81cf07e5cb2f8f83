namespace SnowRadar.Physics.Volumes;

/// <summary>Backscatter from a cloud of scatterers over ground, each layer dimmed by those above it.</summary>
/// <remarks>Attema and Ulaby (1978), as Yurchak applies it to dry snow. It assumes a plane wave, a pulse longer than the
/// path in the snow, single scattering, and neither refraction nor an echo at the surface. VV and HH are equal.</remarks>
public static class AttemaUlaby1978
{
    // Snow that sends back less than this fraction of its echo has no say in the warnings.
    private const double Visible = 0.01;

    /// <summary>The echo of a pack.</summary>
    /// <param name="grains">The frequency and the ice.</param>
    /// <param name="layers">From the top down.</param>
    /// <param name="incidenceDeg">0 is nadir.</param>
    /// <param name="groundSigma0">Of the bare ground, in linear units.</param>
    /// <param name="deviationFactor">From <see cref="DeviationYurchak2009"/>; 1 in the classical model.</param>
    public static PackEcho Echo(
        GrainsRayleigh1871 grains,
        IEnumerable<SnowLayer> layers,
        double incidenceDeg,
        double groundSigma0 = 0,
        double deviationFactor = 1
    )
    {
        double cosine = Wave.Cosine(incidenceDeg);
        Require.NotNegative(groundSigma0);
        Require.NotNegative(deviationFactor);
        double volume = 0,
            effectiveDepthM = 0,
            opticalDepth = 0,
            transmission = 1,
            coarsestM = 0,
            lightestKgM3 = double.MaxValue;
        foreach (SnowLayer layer in layers)
        {
            VolumeCoefficients snow = grains.Coefficients(layer.GrainRadiusM, layer.DensityKgM3);
            double seenM = transmission * EffectiveDepthM(snow.ExtinctionPerM, layer.DepthM, cosine);
            volume += deviationFactor * snow.BackscatterPerM * seenM;
            effectiveDepthM += seenM;
            if (transmission > Visible)
            {
                coarsestM = Math.Max(coarsestM, layer.GrainRadiusM);
                lightestKgM3 = Math.Min(lightestKgM3, layer.DensityKgM3);
            }
            opticalDepth += snow.ExtinctionPerM * layer.DepthM;
            transmission = Math.Exp(-2 * opticalDepth / cosine);
        }
        return new PackEcho(
            volume,
            groundSigma0 * transmission,
            effectiveDepthM,
            opticalDepth,
            grains.Validity(coarsestM, lightestKgM3)
        );
    }

    /// <summary>The σ⁰ of one uniform layer over ground, without the bookkeeping that a fit has no use for.</summary>
    internal static double Sigma0(
        VolumeCoefficients snow,
        double depthM,
        double cosine,
        double groundSigma0,
        double deviationFactor
    ) =>
        deviationFactor * snow.BackscatterPerM * EffectiveDepthM(snow.ExtinctionPerM, depthM, cosine)
        + groundSigma0 * Math.Exp(-2 * snow.ExtinctionPerM * depthM / cosine);

    /// <summary>cos θ·(1 − exp(−2κh/cos θ))/(2κ), without losing the digits of a thin, clear layer.</summary>
    internal static double EffectiveDepthM(double extinctionPerM, double depthM, double cosine)
    {
        double twoWay = 2 * extinctionPerM * depthM / cosine;
        return twoWay < 1e-6 ? depthM * (1 - twoWay / 2) : cosine * (1 - Math.Exp(-twoWay)) / (2 * extinctionPerM);
    }
}

/// <summary>The backscatter of a snow pack, in linear units.</summary>
/// <param name="VolumeSigma0">From the snow.</param>
/// <param name="GroundSigma0">From the ground, through the snow.</param>
/// <param name="EffectiveDepthM">The depth of loss-free snow that would give the same echo.</param>
/// <param name="OpticalDepth">κh summed down to the ground: Yurchak's normalised snow depth.</param>
/// <param name="Caveats">Where the snow that the radar sees is outside the model's validity.</param>
public sealed record PackEcho(
    double VolumeSigma0,
    double GroundSigma0,
    double EffectiveDepthM,
    double OpticalDepth,
    IReadOnlyList<Caveat> Caveats
)
{
    /// <summary>Snow and ground together.</summary>
    public double Sigma0 => VolumeSigma0 + GroundSigma0;
}

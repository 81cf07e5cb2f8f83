namespace SnowRadar.Simulation.Scenes.Packs;

/// <summary>The snow's surface, a crust or the ground.</summary>
internal sealed record Boundary(Law Law)
{
    /// <summary>Of power at nadir. Null takes Fresnel's, from the permittivities on its two sides.</summary>
    public double? Reflectivity { get; init; }

    /// <summary>The share of the reflectivity that comes back as from a mirror, the same at every spot.</summary>
    public double MirrorShare { get; init; }

    /// <summary>The share that facets spread around nadir as speckle. It adds to the law, and so to the true σ⁰.</summary>
    public double DiffuseShare { get; init; }

    /// <summary>Of those facets.</summary>
    public double RmsSlope { get; init; } = 0.15;
}

/// <summary>A sheet of ice, too thin to delay what lies below. It counts only while it is inside the pack.</summary>
/// <param name="HeightM">Above the ground, vertical.</param>
internal sealed record Crust(double HeightM, Boundary Boundary)
{
    public const double UsualReflectivity = 0.01;
}

/// <summary>A boundary in its place in a pack.</summary>
/// <param name="Id">Tells its scatterers from those of the others, whatever else changes.</param>
/// <param name="HeightM">Above the ground, vertical.</param>
/// <param name="Mirror">The amplitude of its mirror echo, after the way through the boundaries above it.</param>
internal sealed record Sheet(int Id, double HeightM, Law Law, double Mirror)
{
    public const int GroundId = 0,
        SurfaceId = 1,
        FirstCrustId = 2;
}

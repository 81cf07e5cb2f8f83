using SnowRadar.Physics.Dielectrics;

namespace SnowRadar.Physics.Volumes;

/// <summary>A uniform layer of dry snow.</summary>
public sealed record SnowLayer
{
    internal const double LargestGrainRadiusM = 0.1;

    /// <summary>Describes a layer. An infinite <paramref name="depthM"/> makes it a half-space.</summary>
    public SnowLayer(double depthM, double grainRadiusM, double densityKgM3)
    {
        Check(grainRadiusM, densityKgM3);
        DepthM = Require.Depth(depthM);
        GrainRadiusM = grainRadiusM;
        DensityKgM3 = densityKgM3;
    }

    /// <summary>From its top to its foot, vertically.</summary>
    public double DepthM { get; }

    /// <summary>The radius, not the diameter that snow pits record.</summary>
    public double GrainRadiusM { get; }

    /// <summary>Of the snow, air included.</summary>
    public double DensityKgM3 { get; }

    internal static void Check(double grainRadiusM, double densityKgM3)
    {
        Require.Positive(grainRadiusM);
        Require.Between(grainRadiusM, 0, LargestGrainRadiusM);
        Require.Positive(densityKgM3);
        Require.Between(densityKgM3, 0, DrySnowTiuri1984.IceDensityKgM3);
    }
}

namespace SnowRadar.Physics.Volumes;

/// <summary>Grains that grow as they are buried: r² = r₀² + growth rate · depth / annual layer thickness.</summary>
/// <remarks>Alley et al. (1982), as given by Yurchak. For firn that never melts and accumulates steadily.</remarks>
public static class GrainGrowthAlley1982
{
    // Each layer's r² is this fraction above the last one's, which keeps σ⁰ within 0.01 dB of the integral.
    private const double Step = 0.001;

    /// <summary>Cuts a pack into layers thin enough to be uniform.</summary>
    /// <param name="pack">Its depth, its density, and the radius at the surface.</param>
    /// <param name="growthM2PerYear">The yearly rise of r².</param>
    /// <param name="annualLayerM">The thickness of one year's snow.</param>
    public static IReadOnlyList<SnowLayer> Layers(SnowLayer pack, double growthM2PerYear, double annualLayerM)
    {
        double growthM2PerM = Require.NotNegative(growthM2PerYear) / Require.Positive(annualLayerM);
        if (growthM2PerM == 0 || pack.DepthM == 0)
            return [pack];

        double surfaceM2 = pack.GrainRadiusM * pack.GrainRadiusM,
            largestM2 = Math.Pow(SnowLayer.LargestGrainRadiusM, 2);
        var layers = new List<SnowLayer>();
        double topM = 0;
        while (topM < pack.DepthM)
        {
            double topM2 = surfaceM2 + growthM2PerM * topM;
            double footM = Math.Min(pack.DepthM, topM + Step * topM2 / growthM2PerM);
            double middleM2 = surfaceM2 + growthM2PerM * (topM + footM) / 2;
            if (middleM2 >= largestM2)
            {
                // Only an endless pack may go on: no wave reaches this far down.
                Require.That(
                    double.IsInfinity(pack.DepthM) && layers.Count > 0,
                    nameof(growthM2PerYear),
                    $"makes grains of over {SnowLayer.LargestGrainRadiusM} m by a depth of {topM:G3} m. 0.01 mm² a year is 1e-8."
                );
                layers.Add(new SnowLayer(pack.DepthM, SnowLayer.LargestGrainRadiusM, pack.DensityKgM3));
                break;
            }
            bool bottomless = footM > 1e9;
            layers.Add(
                new SnowLayer(
                    bottomless ? pack.DepthM - topM : footM - topM,
                    Math.Sqrt(bottomless ? topM2 : middleM2),
                    pack.DensityKgM3
                )
            );
            topM = bottomless ? pack.DepthM : footM;
        }
        return layers;
    }
}

using SnowRadar.Physics.Dielectrics;

namespace SnowRadar.Physics.Retrievals;

/// <summary>A distance and its standard error.</summary>
/// <param name="ValueM">The distance.</param>
/// <param name="ErrorM">One standard deviation.</param>
public readonly record struct Distance(double ValueM, double ErrorM);

/// <summary>Depth, density and water equivalent of dry snow, from the echoes of its top and its foot at nadir.</summary>
/// <remarks>The first echo gives the depth. The wave is slower in snow, so the second seems to come from below the ground;
/// how far gives the refractive index, and <see cref="DrySnowTiuri1984"/> the density. Wet snow reads too dense.</remarks>
/// <param name="DepthM">The antenna's height less the range of the surface.</param>
/// <param name="DensityKgM3">The mean through the pack.</param>
/// <param name="WaterEquivalentMm">Depth times density. It is often known when the density is not.</param>
/// <param name="Caveats">Reasons for doubt.</param>
public sealed record NadirSnow(Estimate DepthM, Estimate DensityKgM3, Estimate WaterEquivalentMm, IReadOnlyList<Caveat> Caveats)
{
    // Past this, the interval spans most of the densities that snow can have.
    private const double MostDensityErrorKgM3 = 100;
    private const double DensestSeasonalSnowKgM3 = 600;

    /// <summary>Retrieves the pack, with 90% intervals. The three errors are taken as independent.</summary>
    /// <param name="surface">The range of the air-snow echo.</param>
    /// <param name="ground">The range of the snow-ground echo, as if the wave had been in air all the way.</param>
    /// <param name="height">Of the antenna above bare ground. Its error includes any offset common to both ranges.</param>
    public static NadirSnow Retrieve(Distance surface, Distance ground, Distance height)
    {
        Check(surface, "surfaceRangeM", "surfaceErrorM");
        Check(ground, "groundRangeM", "groundErrorM");
        Check(height, "heightM", "heightErrorM");
        double depthM = height.ValueM - surface.ValueM,
            depthErrorM = double.Hypot(height.ErrorM, surface.ErrorM);
        if (ground.ValueM <= surface.ValueM)
            return Nothing("The ground's echo must come after the surface's.");
        if (depthM < -3 * depthErrorM)
            return Nothing("The first echo lies below the ground: the antenna's height is wrong.");
        if (depthM <= 3 * depthErrorM)
        {
            const string tooThin = "The snow is too thin to tell from bare ground.";
            return DepthOnly(Estimate.AtMost(Math.Max(depthM, 0) + Estimate.Deviations * depthErrorM, tooThin), tooThin);
        }

        Estimate depth = Estimate.Normal(depthM, depthErrorM);
        double index = (ground.ValueM - surface.ValueM) / depthM;
        double density = DrySnowTiuri1984.ExtrapolatedDensityKgM3(index * index);
        if (density <= 0)
            return DepthOnly(depth, "The second echo is not from below the ground, so it may be a layer in the snow.");

        // Both quantities depend on all three distances, through the index and through the depth.
        double byGround = 2 * index / DrySnowTiuri1984.PermittivityPerKgM3(density) / depthM;
        double bySurface = byGround * (index - 1),
            byHeight = -byGround * index;
        double densityError = Norm(byGround * ground.ErrorM, bySurface * surface.ErrorM, byHeight * height.ErrorM);
        double waterError = Norm(
            depthM * byGround * ground.ErrorM,
            (depthM * bySurface - density) * surface.ErrorM,
            (depthM * byHeight + density) * height.ErrorM
        );
        if (density > DrySnowTiuri1984.IceDensityKgM3)
            return DepthOnly(depth, "The delay needs snow denser than ice: it is wet, or the second echo is not the ground's.");

        double waterMm = density * depthM;
        return new NadirSnow(
            depth,
            densityError > MostDensityErrorKgM3
                ? Estimate.Undetermined("The snow is too thin for the precision of the ranges.")
                : PositiveEstimate(density, densityError),
            PositiveEstimate(waterMm, waterError),
            Caveat.When(
                density - densityError > DensestSeasonalSnowKgM3,
                "snow_may_be_wet",
                $"A density of {density:F0} kg/m³ is high for dry seasonal snow. Wet snow reads too dense."
            )
        );
    }

    private static Estimate PositiveEstimate(double value, double error) =>
        value > Estimate.Deviations * error
            ? Estimate.Normal(value, error)
            : Estimate.AtMost(value + Estimate.Deviations * error, "The delay in the snow is within the error of the ranges.");

    private static double Norm(double a, double b, double c) => Math.Sqrt(a * a + b * b + c * c);

    private static void Check(Distance distance, string name, string errorName)
    {
        Require.Positive(distance.ValueM, name);
        Require.NotNegative(distance.ErrorM, errorName);
    }

    private static NadirSnow Nothing(string reason) => DepthOnly(Estimate.Undetermined(reason), reason);

    private static NadirSnow DepthOnly(Estimate depth, string reason) =>
        new(depth, Estimate.Undetermined(reason), Estimate.Undetermined(reason), []);
}

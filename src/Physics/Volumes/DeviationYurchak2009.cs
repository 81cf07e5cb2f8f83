namespace SnowRadar.Physics.Volumes;

/// <summary>How far the echo of packed grains departs from the sum of their separate echoes: D = (ξ² + χ)/(ξ² + 1).</summary>
/// <remarks>Yurchak (2009), "Some features of the volume component of radar backscatter from thick and dry snow cover",
/// section 5. ξ² = (1 + ξ_r²)⁹ − 1 holds for Rayleigh grains with lognormal radii. The formula is derived again from the
/// chapter's prose.</remarks>
public static class DeviationYurchak2009
{
    /// <summary>D in linear units: 1 for grains placed at random, less for orderly snow.</summary>
    /// <param name="radiusCv">ξ_r: the standard deviation of the radius over its mean.</param>
    /// <param name="poissonIndex">χ: the variance of the number of grains in a thin slice over its mean.</param>
    public static double Factor(double radiusCv, double poissonIndex)
    {
        double amplitudeVariance = Math.Pow(1 + Require.NotNegative(radiusCv) * radiusCv, 9) - 1;
        return (amplitudeVariance + Require.NotNegative(poissonIndex)) / (amplitudeVariance + 1);
    }
}

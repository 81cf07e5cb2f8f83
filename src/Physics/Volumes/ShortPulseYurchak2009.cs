using MathNet.Numerics;

namespace SnowRadar.Physics.Volumes;

/// <summary>The echo of a Gaussian pulse against its path into deep, uniform snow.</summary>
/// <remarks>Yurchak (2009), section 8, derived again from the chapter's prose. It assumes a plane wave and leaves out the
/// echo of the surface.</remarks>
public static class ShortPulseYurchak2009
{
    /// <summary>The echo as a fraction of D·σ_v. For a very short pulse it is exp(−2κ·path).</summary>
    /// <param name="pathM">Of the pulse's centre beyond the surface; negative before it arrives.</param>
    /// <param name="pulseRmsM">The pulse's rms length in range.</param>
    /// <param name="extinctionPerM">κ.</param>
    public static double RelativeEcho(double pathM, double pulseRmsM, double extinctionPerM)
    {
        Require.Between(pathM, -1e9, 1e9);
        double loss = Require.NotNegative(extinctionPerM) * Require.Positive(pulseRmsM),
            position = pathM / pulseRmsM;
        double z = (2 * loss - position) / Math.Sqrt(2);
        return z < 20
            ? Math.Exp(2 * loss * (loss - position)) * SpecialFunctions.Erfc(z) / 2
            : Math.Exp(-position * position / 2) * ScaledErfc(z) / 2;
    }

    /// <summary>exp(z²)·erfc(z) for z of 20 or more, where its two factors soon overflow and underflow.</summary>
    private static double ScaledErfc(double z)
    {
        double continuedFraction = 0;
        for (int k = 8; k >= 1; k--)
            continuedFraction = k / 2.0 / (z + continuedFraction);
        return 1 / (Math.Sqrt(Math.PI) * (z + continuedFraction));
    }
}

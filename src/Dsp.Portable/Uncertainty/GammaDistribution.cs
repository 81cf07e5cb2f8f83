using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Uncertainty;

/// <summary>The distribution of speckled power, averaged over a number of looks and divided by its true mean.</summary>
internal static class GammaDistribution
{
    private const double NormalDeviateOf95 = 1.6448536269514722;

    /// <summary>The value that 5% of averages fall below.</summary>
    public static double Low(double looks) => Quantile(looks, 0.05, -NormalDeviateOf95);

    /// <summary>The value that 5% of averages exceed.</summary>
    public static double High(double looks) => Quantile(looks, 0.95, NormalDeviateOf95);

    /// <summary>Wilson and Hilferty's (1931) cube, polished by Newton's method where there are too few looks for it.</summary>
    private static double Quantile(double looks, double probability, double deviate)
    {
        double root = 1 - 1 / (9 * looks) + deviate / (3 * Elementary.Sqrt(looks)),
            x = looks * root * root * root;
        for (int step = 0; step < 3 && looks < 50; step++)
        {
            double density = Elementary.Exp((looks - 1) * Elementary.Log(x) - x - LogGamma(looks)),
                term = x / looks,
                series = term;
            for (int k = 1; term > 1e-10 * series; k++)
            {
                term *= x / (looks + k);
                series += term;
            }

            x -= series - probability / density;
        }

        return x / looks;
    }

    /// <summary>Stirling's series, four steps further on where it is accurate.</summary>
    private static double LogGamma(double x)
    {
        double z = x + 4;
        return (z - 0.5) * Elementary.Log(z)
            - z
            + 1 / (12 * z)
            - 1 / (360 * z * z * z)
            + Elementary.Log(Elementary.Sqrt(2 * Elementary.Pi) / (x * (x + 1) * (x + 2) * (x + 3)));
    }
}

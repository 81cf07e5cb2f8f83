using MathNet.Numerics.RootFinding;

namespace SnowRadar.Physics.Volumes;

/// <summary>Slant snow depth from σ⁰ at two frequencies, of which the lower sees deeper.</summary>
/// <remarks>Yurchak (2009), section 7, derived again from the chapter's prose. With L the penetration path,
/// B = (L/λ)(1 − exp(−2h/L)), and B₁/B₂ in dB is σ⁰₁ − σ⁰₂ + 30·log₁₀(F₂/F₁). It assumes uniform Rayleigh grains and no echo
/// from the surface or the ground.</remarks>
public sealed class TwoFrequencyYurchak2009
{
    /// <summary>The a of L = a·F^−b, with F in GHz. Inferred from Yurchak's worked example.</summary>
    public const double PathCoefficientM = 61.55;

    /// <summary>The b of L = a·F^−b. Inferred from Yurchak's worked example.</summary>
    public const double PathExponent = 1.212;

    private readonly double _frequencyRatio,
        _lowPathM,
        _highPathM;

    /// <summary>Sets up a pair of frequencies.</summary>
    /// <param name="lowFreqGhz">F₁.</param>
    /// <param name="highFreqGhz">F₂.</param>
    /// <param name="penetrationPathM">1/κ at a frequency in GHz: <see cref="PowerLaw"/>, or from the grains.</param>
    public TwoFrequencyYurchak2009(double lowFreqGhz, double highFreqGhz, Func<double, double> penetrationPathM)
    {
        _frequencyRatio = Require.Frequency(highFreqGhz) / Require.Frequency(lowFreqGhz);
        Require.That(_frequencyRatio > 1, nameof(highFreqGhz), $"must be above the low frequency, {lowFreqGhz} GHz.");
        _lowPathM = Require.Positive(penetrationPathM(lowFreqGhz), nameof(penetrationPathM));
        _highPathM = Require.Positive(penetrationPathM(highFreqGhz), nameof(penetrationPathM));
        Require.That(_highPathM < _lowPathM, nameof(highFreqGhz), $"must penetrate less than the low frequency does.");
    }

    /// <summary>The value that B₁/B₂ tends to in endless snow.</summary>
    public double SaturationDb => RatioAtDb(double.PositiveInfinity);

    /// <summary>The penetration path a·F^−b in metres, against the frequency in GHz.</summary>
    public static Func<double, double> PowerLaw(double pathCoefficientM = PathCoefficientM, double pathExponent = PathExponent)
    {
        Require.Positive(pathCoefficientM);
        Require.Between(pathExponent, 0.01, 4);
        return freqGhz => pathCoefficientM * Math.Pow(freqGhz, -pathExponent);
    }

    /// <summary>B₁/B₂ for a measured σ⁰₁ − σ⁰₂.</summary>
    public double SpectralRatioDb(double differenceDb) => Require.Level(differenceDb) + 30 * Math.Log10(_frequencyRatio);

    /// <summary>
    /// The slant depth, with the interval that the error spans. Near either end of the curve it is only a bound.
    /// </summary>
    /// <param name="differenceDb">σ⁰ at the low frequency minus σ⁰ at the high one.</param>
    /// <param name="errorDb">How far that may be wrong, either way.</param>
    public Estimate SlantDepthM(double differenceDb, double errorDb)
    {
        double ratioDb = SpectralRatioDb(differenceDb),
            thinDb = RatioAtDb(ThinnestM),
            thickDb = SaturationDb;
        double lowDb = ratioDb - Require.Between(errorDb, 0, 20),
            highDb = ratioDb + errorDb;
        if (highDb <= thinDb)
            return Estimate.Undetermined("The low frequency is weaker than even the thinnest snow would make it.");
        return (lowDb > thinDb, highDb < thickDb) switch
        {
            (true, true) => Estimate.Determined(Solve(ratioDb), Solve(lowDb), Solve(highDb)),
            (false, true) => Estimate.AtMost(Solve(highDb), "Both frequencies may see through the whole pack."),
            (false, false) => Estimate.Undetermined("The error spans every depth."),

            // Past saturation the bound stays where a measurement at saturation would put it.
            (true, false) => Estimate.AtLeast(
                Solve(Math.Max(thinDb, Math.Min(lowDb, thickDb - Math.Max(errorDb, 0.01)))),
                "The ratio of the two frequencies is at or beyond saturation."
            ),
        };
    }

    private double ThinnestM => 1e-9 * _highPathM;

    private double RatioAtDb(double slantDepthM) =>
        Decibels.FromPower(
            AttemaUlaby1978.EffectiveDepthM(1 / _lowPathM, slantDepthM, 1)
                / AttemaUlaby1978.EffectiveDepthM(1 / _highPathM, slantDepthM, 1)
                / _frequencyRatio
        );

    private double Solve(double ratioDb) =>
        Math.Exp(
            Brent.FindRoot(
                logDepth => RatioAtDb(Math.Exp(logDepth)) - ratioDb,
                Math.Log(ThinnestM / 2),
                Math.Log(50 * _lowPathM),
                accuracy: 1e-12,
                maxIterations: 500
            )
        );
}

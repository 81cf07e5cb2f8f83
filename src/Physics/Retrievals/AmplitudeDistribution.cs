using MathNet.Numerics;

namespace SnowRadar.Physics.Retrievals;

/// <summary>The amplitudes of a stare against Rayleigh's distribution (pure speckle) and Rice's (with a coherent part).</summary>
/// <param name="RiceK">Coherent over diffuse power, by maximum likelihood. Only an upper bound if Rayleigh fits as well.</param>
/// <param name="RayleighDistance">Kolmogorov's largest gap between the two cumulative distributions.</param>
/// <param name="RiceDistance">The same for the best Rice distribution.</param>
/// <param name="Histogram">For each class of amplitude over its rms, the share observed and the shares expected.</param>
/// <param name="Caveats">Reasons for doubt.</param>
public sealed record AmplitudeDistribution(
    Estimate RiceK,
    double RayleighDistance,
    double RiceDistance,
    IReadOnlyList<(double Amplitude, double Observed, double Rayleigh, double Rice)> Histogram,
    IReadOnlyList<Caveat> Caveats
)
{
    /// <summary>With fewer, no distribution can be told from another.</summary>
    public const int FewestAmplitudes = 10;

    private const int Classes = 12;
    private const double ClassWidth = 0.25;

    /// <summary>Fits independent amplitudes, on any scale.</summary>
    public static AmplitudeDistribution Fit(IReadOnlyList<double> amplitudes)
    {
        Require.That(
            amplitudes.Count >= FewestAmplitudes,
            nameof(amplitudes),
            $"must number at least {FewestAmplitudes}, not {amplitudes.Count}."
        );
        double rms = Math.Sqrt(amplitudes.Average(amplitude => Require.NotNegative(amplitude) * amplitude));
        Require.That(rms > 0, nameof(amplitudes), $"must not all be 0.");
        double[] sorted = [.. amplitudes.Select(amplitude => amplitude / rms).Order()];

        // The likeliest mean power is the sample's own, which leaves K alone to fit.
        var fit = new LeastSquares(
            [new(1e-3, 1e3)],
            k => -2 * sorted.Sum(x => Math.Log(1 + k[0]) - 2 * k[0] + LogBesselI0(2 * x * Math.Sqrt(k[0] * (1 + k[0]))))
        );
        double Below(double x, double k) =>
            k == 0 || x == 0 ? 1 - Math.Exp(-x * x) : 1 - SpecialFunctions.MarcumQ(1, k, (1 + k) * x * x);
        double Distance(double k) =>
            sorted.Select((x, i) => Math.Abs(Below(x, k) - (i + 0.5) / sorted.Length)).Max() + 0.5 / sorted.Length;
        double Share(int index, double k) => Below((index + 1) * ClassWidth, k) - Below(index * ClassWidth, k);
        double best = fit.Best[0],
            distance = Distance(best);
        return new AmplitudeDistribution(
            fit.EstimateOf(0, LeastSquares.UsualRise),
            Distance(0),
            distance,
            [
                .. Enumerable
                    .Range(0, Classes)
                    .Select(i =>
                        (
                            (i + 0.5) * ClassWidth,
                            (double)sorted.Count(x => (int)(x / ClassWidth) == i) / sorted.Length,
                            Share(i, 0),
                            Share(i, best)
                        )
                    ),
            ],
            Caveat.When(
                distance > 1.36 / Math.Sqrt(sorted.Length),
                "poor_fit",
                $"Neither distribution fits. The scene may differ from spot to spot."
            )
        );
    }

    private static double LogBesselI0(double x) =>
        x < 500 ? Math.Log(SpecialFunctions.BesselI0(x)) : x - Math.Log(2 * Math.PI * x) / 2 + 1 / (8 * x);
}

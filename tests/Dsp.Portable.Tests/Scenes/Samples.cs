using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Tests.Scenes;

/// <summary>Builds and reads traces with .NET's own arithmetic.</summary>
internal static class Samples
{
    public const double LightSpeed = 299_792_458;

    public static Complex Delay(double rangeM, double frequencyHz) =>
        Complex.FromPolarCoordinates(1, -4 * Math.PI * rangeM * frequencyHz / LightSpeed);

    public static Complex Speckle(this Random random) =>
        new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)) / Math.Sqrt(2);

    /// <summary>The Monte Carlo tests spend most of their time here, so it takes two samples at once.</summary>
    public static void AddScaled(Complex[] sum, Complex factor, Complex[] samples)
    {
        Span<Vector256<double>> sums = MemoryMarshal.Cast<Complex, Vector256<double>>(sum.AsSpan());
        Span<Vector256<double>> pairs = MemoryMarshal.Cast<Complex, Vector256<double>>(samples.AsSpan());
        Vector256<double> turn = Vector256.Create(-1.0, 1, -1, 1) * factor.Imaginary;
        for (int i = 0; i < sums.Length; i++)
            sums[i] += pairs[i] * factor.Real + Vector256.Shuffle(pairs[i], Vector256.Create(1, 0, 3, 2)) * turn;
        if (sum.Length % 2 == 1)
            sum[^1] += factor * samples[^1];
    }

    public static Trace TraceOf(IEnumerable<Complex> samples)
    {
        Complex[] all = [.. samples];
        return new Trace([.. all.Select(sample => (float)sample.Real)], [.. all.Select(sample => (float)sample.Imaginary)]);
    }

    public static Trace Echoes(FrequencyGrid grid, params (double RangeM, Complex Amplitude)[] echoes) =>
        TraceOf(
            Enumerable
                .Range(0, grid.Points)
                .Select(i =>
                    echoes.Aggregate(Complex.Zero, (sum, echo) => sum + echo.Amplitude * Delay(echo.RangeM, grid.FrequencyHz(i)))
                )
        );

    public static Complex ToComplex(this ComplexNumber number) => new(number.Re, number.Im);

    public static double Db(double power) => 10 * Math.Log10(power);
}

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

using CsCheck;
using MathNet.Numerics.IntegralTransforms;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Numerics;

public class FftTests
{
    public static TheoryData<int> Lanes => [.. AllKernels.Lanes];

    [Theory, MemberData(nameof(Lanes))]
    public void Both_directions_match_MathNet_for_any_length(int lanes) =>
        Property.HoldsFor(
            Gen.Select(Gen.OneOf(Gen.Int[11, 600], Gen.Int[11, 20_001]), Gen.Int),
            input =>
            {
                (int points, int seed) = input;
                var random = new Random(seed);
                Fft fft = AllKernels.With(lanes).CreateFft(Fft.SizeFor(points));
                Complex[] samples = [.. Enumerable.Range(0, fft.Size).Select(_ => random.Speckle())];
                Complex[] expected = [.. samples.Select((sample, i) => i < points ? sample : 0)];
                Trace trace = Samples.TraceOf(samples);

                fft.ToRange(trace, points);
                Fourier.Inverse(expected, FourierOptions.NoScaling);
                AssertClose(expected, trace);

                fft.ToFrequency(trace);
                Fourier.Forward(expected, FourierOptions.NoScaling);
                AssertClose(expected, trace);
            },
            count: 60
        );

    private static void AssertClose(Complex[] expected, Trace actual) =>
        Assert.InRange(
            expected.Select((sample, i) => (sample - actual[i].ToComplex()).Magnitude).Max(),
            0,
            2e-6 * expected.Max(sample => sample.Magnitude)
        );
}

using System.Numerics;
using MathNet.Numerics;

namespace SnowRadar.Physics.Surfaces;

/// <summary>Incoherent backscatter from a rough surface by the single-scattering integral equation method.</summary>
/// <remarks>Fung et al. (1992). Valid for ks &lt; 3 and ks·kl &lt; √ε. Kanagaratnam et al. (1997), eq. 5.6, print the
/// exponent 2 in the Kirchhoff term, where n belongs.</remarks>
public static class IemFung1992
{
    private const double Tolerance = 1e-10;

    /// <summary>σ⁰ in linear units.</summary>
    public static (double Vv, double Hh) Sigma0(RoughSurface surface, double freqGhz, double incidenceDeg)
    {
        double Sum(bool vertical) =>
            new Series(surface.Permittivity, surface.Correlation, freqGhz, incidenceDeg, vertical).Sum(
                surface.RmsHeightM,
                surface.CorrelationLengthM
            );
        return (Sum(vertical: true), Sum(vertical: false));
    }

    /// <summary>Warns unless ks &lt; 3 and ks·kl &lt; √ε.</summary>
    public static IReadOnlyList<Caveat> Validity(RoughSurface surface, double freqGhz)
    {
        double ks = surface.Ks(freqGhz),
            product = ks * surface.Kl(freqGhz),
            index = Math.Sqrt(surface.Permittivity.Real);
        return
        [
            .. Caveat.When(ks >= 3, "too_rough", $"The IEM is valid for ks below 3; at {freqGhz:G4} GHz ks is {ks:G3}."),
            .. Caveat.When(
                product >= index,
                "beyond_iem",
                $"The IEM is valid for ks·kl below √ε = {index:G3}; at {freqGhz:G4} GHz ks·kl is {product:G3}."
            ),
        ];
    }

    /// <summary>What does not depend on the roughness, so that a fit computes it once.</summary>
    internal sealed class Series
    {
        private readonly Correlation _correlation;
        private readonly double _wavenumber,
            _vertical,
            _bragg;
        private readonly Complex _kirchhoff,
            _complementary;

        public Series(Complex permittivity, Correlation correlation, double freqGhz, double incidenceDeg, bool vertical)
        {
            permittivity = Require.Permittivity(permittivity);
            double cos = Wave.Cosine(incidenceDeg),
                sin = Math.Sin(double.DegreesToRadians(incidenceDeg));
            double tanSquared = sin * sin / (cos * cos);
            (Complex v, Complex h) = Fresnel1823.Reflection(permittivity, incidenceDeg);
            _correlation = correlation;
            _wavenumber = Wave.NumberPerM(freqGhz);
            _vertical = _wavenumber * cos;
            _bragg = 2 * _wavenumber * sin;
            _kirchhoff = (vertical ? 2 * v : -2 * h) / cos;
            _complementary = vertical
                ? tanSquared * cos * (1 + v) * (1 + v) * (1 - 1 / permittivity) * (1 + tanSquared / permittivity)
                : -tanSquared / cos * (1 + h) * (1 + h) * (permittivity - 1);
        }

        public double Sum(double rmsHeightM, double correlationLengthM)
        {
            double q = _vertical * rmsHeightM;
            if (q == 0)
                return 0;

            // With n! and the exponentials folded in, each weight is the root of a Poisson term and cannot overflow.
            // The larger one peaks at n = 4q²; ten deviations before that it is nothing.
            double peak = 4 * q * q,
                first = Math.Max(1, Math.Floor(peak - 20 * q - 10));
            double logRootFactorial = first == 1 ? 0 : SpecialFunctions.GammaLn(first + 1) / 2;
            double kirchhoffWeight = Math.Exp(first * Math.Log(2 * q) - 2 * q * q - logRootFactorial);
            double complementaryWeight = Math.Exp(first * Math.Log(q) - q * q - logRootFactorial);
            double largestField = _kirchhoff.Magnitude + _complementary.Magnitude;
            double sum = 0;
            for (double n = first; ; n++)
            {
                double re = kirchhoffWeight * _kirchhoff.Real + complementaryWeight * _complementary.Real;
                double im = kirchhoffWeight * _kirchhoff.Imaginary + complementaryWeight * _complementary.Imaginary;
                sum += (re * re + im * im) * Spectrum(n, _bragg * correlationLengthM);

                // One term can vanish by cancellation, so stop on a bound of the terms instead.
                double bound = (kirchhoffWeight + complementaryWeight) * largestField;
                if (n > peak && bound * bound <= Tolerance * sum)
                    break;
                double step = q / Math.Sqrt(n + 1);
                kirchhoffWeight *= 2 * step;
                complementaryWeight *= step;
            }
            return _wavenumber * _wavenumber / 2 * correlationLengthM * correlationLengthM * sum;
        }

        /// <summary>Wₙ/l², which never exceeds 1.</summary>
        private double Spectrum(double n, double braggTimesLength)
        {
            double squared = braggTimesLength * braggTimesLength;
            if (_correlation == Correlation.Gaussian)
                return Math.Exp(-squared / (4 * n)) / (2 * n);
            double spread = n * n + squared;
            return n / (spread * Math.Sqrt(spread));
        }
    }
}

using System;
using System.Runtime.CompilerServices;

namespace SnowRadar.Dsp.Numerics;

/// <summary>Elementary functions in double precision, from arithmetic alone.</summary>
/// <remarks>
/// nanoFramework's Math is single precision on most boards and missing on some. Its interpreter also throws on division by
/// zero and orders NaN differently, so nothing here divides by zero or returns NaN. Arguments must be finite.
/// </remarks>
internal static class Elementary
{
    public const double Pi = 3.14159265358979323846;
    public const double Ln2 = 0.69314718055994530942;
    public const double RadiansPerDegree = Pi / 180;

    /// <summary>Stands in for zero under a logarithm.</summary>
    public const double Tiny = 1e-300;

    private const double Ln10 = 2.30258509299404568402;
    private const long ExponentBias = 1023;
    private const int MantissaBits = 52;

    private static readonly double[] InverseFactorials = ListInverseFactorials(22);

    public static bool IsFinite(double x) => !double.IsNaN(x) && !double.IsInfinity(x);

    public static bool IsPositive(double x) => IsFinite(x) && x > 0;

    public static double Abs(double x) => x < 0 ? -x : x;

    public static double Min(double a, double b) => a < b ? a : b;

    public static double Max(double a, double b) => a > b ? a : b;

    public static int Min(int a, int b) => a < b ? a : b;

    public static int Max(int a, int b) => a > b ? a : b;

    [MethodImpl(Inline.Always)]
    public static double Clamp(double x, double low, double high) =>
        x < low ? low
        : x > high ? high
        : x;

    [MethodImpl(Inline.Always)]
    public static int Clamp(int x, int low, int high) =>
        x < low ? low
        : x > high ? high
        : x;

    /// <summary>The quotient, or 0 where the divisor is 0.</summary>
    [MethodImpl(Inline.Always)]
    public static double Ratio(double dividend, double divisor) => divisor == 0 ? 0 : dividend / divisor;

    /// <summary>Saturates near the limits of <see cref="int"/>.</summary>
    [MethodImpl(Inline.Always)]
    public static int Floor(double x)
    {
        int whole = (int)Clamp(x, -1e9, 1e9);
        return whole > x ? whole - 1 : whole;
    }

    /// <summary>The whole part of a number that is known to fit. A cast would first see whether it does.</summary>
#if HARDWARE_VECTORS
    public static int Whole(double x) => double.ConvertToIntegerNative<int>(x);
#else
    public static int Whole(double x) => (int)x;
#endif

    public static int Ceiling(double x) => -Floor(-x);

    public static int Round(double x) => Floor(x + 0.5);

    /// <summary>The remainder of least magnitude, between −period/2 and period/2.</summary>
    public static double Wrap(double x, double period) => x - period * NearestWhole(x / period);

    /// <returns>0 for a negative argument, which rounding can make of a power.</returns>
#if HARDWARE_VECTORS
    [MethodImpl(Inline.Always)]
    public static double Sqrt(double x) => x < Tiny ? 0 : Math.Sqrt(x);
#else
    public static double Sqrt(double x) => PortableSqrt(x);
#endif

    public static double PortableSqrt(double x)
    {
        if (x < Tiny)
            return 0;

        // Halving the exponent is right to 6%, and each of Newton's steps doubles the digits.
        double root = BitConverter.Int64BitsToDouble(
            (BitConverter.DoubleToInt64Bits(x) >> 1) + (ExponentBias << (MantissaBits - 1))
        );
        for (int step = 0; step < 4; step++)
            root = 0.5 * (root + x / root);
        return root;
    }

    /// <summary>Saturates at 0 and at e⁷⁰⁰.</summary>
    public static double Exp(double x)
    {
        if (x < -700)
            return 0;
        x = Min(x, 700);
        long twos = NearestWhole(x / Ln2);
        double rest = x - twos * Ln2,
            sum = 0;
        for (int k = 13; k >= 0; k--)
            sum = sum * rest + InverseFactorials[k];
        return sum * BitConverter.Int64BitsToDouble((twos + ExponentBias) << MantissaBits);
    }

    /// <summary>Arguments below <see cref="Tiny"/> count as that.</summary>
    public static double Log(double x)
    {
        x = Max(x, Tiny);
        long twos = (BitConverter.DoubleToInt64Bits(x * 1.4142135623730951) >> MantissaBits) - ExponentBias;
        double mantissa = x * BitConverter.Int64BitsToDouble((ExponentBias - twos) << MantissaBits);
        double z = (mantissa - 1) / (mantissa + 1),
            sum = 0;
        for (int k = 19; k >= 1; k -= 2)
            sum = sum * z * z + 1.0 / k;
        return twos * Ln2 + 2 * z * sum;
    }

    public static double Decibels(double powerRatio) => 10 / Ln10 * Log(powerRatio);

    public static double PowerRatio(double decibels) => Exp(decibels * Ln10 / 10);

    public static double Sin(double radians) => SinOfTurns(radians / (2 * Pi));

    public static double Cos(double radians) => SinOfTurns(radians / (2 * Pi) + 0.25);

    /// <summary>Whole turns drop out exactly, so a phase of millions of cycles keeps its precision.</summary>
    public static double SinOfTurns(double turns)
    {
        turns -= NearestWhole(turns);
        if (turns > 0.25)
            turns = 0.5 - turns;
        if (turns < -0.25)
            turns = -0.5 - turns;
        double x = 2 * Pi * turns,
            square = x * x,
            sum = 0;
        for (int k = 21; k >= 1; k -= 2)
            sum = InverseFactorials[k] - sum * square;
        return x * sum;
    }

    /// <returns>An angle from −π to π; 0 at the origin.</returns>
    public static double Atan2(double y, double x)
    {
        double angle = Abs(y) > Abs(x) ? Pi / 2 - AtanUpToOne(Abs(x / y)) : AtanUpToOne(Abs(Ratio(y, x)));
        if (x < 0)
            angle = Pi - angle;
        return y < 0 ? -angle : angle;
    }

    /// <returns>±π/2 for an argument that rounding has taken beyond ±1.</returns>
    public static double Asin(double x) => Atan2(x, Sqrt(1 - x * x));

    public static double Sinh(double x) => (Exp(x) - Exp(-x)) / 2;

    public static double Asinh(double x) => x < 0 ? -Asinh(-x) : Log(x + Sqrt(x * x + 1));

    /// <summary>Two independent errors together.</summary>
    public static double Hypot(double a, double b) => Sqrt(a * a + b * b);

    private static double AtanUpToOne(double x)
    {
        // Measured from π/8 or from 0, the angle is small enough for the series.
        const double TanEighthPi = 0.41421356237309504880;
        double offset = x > 0.2 ? Pi / 8 : 0;
        if (x > 0.2)
            x = (x - TanEighthPi) / (1 + x * TanEighthPi);
        double sum = 0;
        for (int k = 37; k >= 1; k -= 2)
            sum = 1.0 / k - sum * x * x;
        return offset + x * sum;
    }

    private static double[] ListInverseFactorials(int count)
    {
        var inverses = new double[count];
        inverses[0] = 1;
        for (int k = 1; k < count; k++)
            inverses[k] = inverses[k - 1] / k;
        return inverses;
    }

    [MethodImpl(Inline.Always)]
    private static long NearestWhole(double x) => (long)(x < 0 ? x - 0.5 : x + 0.5);
}

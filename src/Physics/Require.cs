using System.Numerics;
using System.Runtime.CompilerServices;

namespace SnowRadar.Physics;

/// <summary>Guards that return their argument, or refuse it by name. NaN passes none of them.</summary>
internal static class Require
{
    // Beyond these no quantity here is physical, and sixth powers would leave the range of a double.
    private const double Smallest = 1e-15,
        Largest = 1e12;

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value > 0, name, $"must be above 0, not {value}.");
        return Between(value, Smallest, Largest, name);
    }

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value >= 0, name, $"must be 0 or more, not {value}.");
        return Between(value, 0, Largest, name);
    }

    /// <summary>A depth, which may be infinite.</summary>
    public static double Depth(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsPositiveInfinity(value) ? value : NotNegative(value, name);

    public static double Between(
        double value,
        double least,
        double most,
        [CallerArgumentExpression(nameof(value))] string name = ""
    ) =>
        value >= least && value <= most ? value : throw Refusal(name, $"must lie between {least:G6} and {most:G6}, not {value}.");

    public static double Frequency(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0.001 and <= 1000 ? value : throw Refusal(name, $"must lie between 0.001 and 1000 GHz, not {value}.");

    public static double Incidence(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and < 90 ? value : throw Refusal(name, $"must be 0 (nadir) or more and below 90, not {value}.");

    public static double Level(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Between(value, -300, 300, name);

    /// <summary>Accepts either sign of the loss, and returns ε′ − jε″.</summary>
    public static Complex Permittivity(Complex value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value.Real is >= 1 and <= Largest, name, $"must have a real part of 1 (air) or more, not {value.Real}.");
        return new Complex(value.Real, -NotNegative(Math.Abs(value.Imaginary), name));
    }

    public static void That(bool holds, string name, FormattableString requirement)
    {
        if (!holds)
            throw Refusal(name, requirement);
    }

    private static ImpossibleInputException Refusal(string name, FormattableString requirement) =>
        new(name, FormattableString.Invariant(requirement));
}

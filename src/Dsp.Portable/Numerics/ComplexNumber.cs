using System.Runtime.CompilerServices;

namespace SnowRadar.Dsp.Numerics;

/// <summary>A complex number; nanoFramework has no System.Numerics.</summary>
/// <param name="re">The real part.</param>
/// <param name="im">The imaginary part.</param>
public readonly struct ComplexNumber(double re, double im)
{
    /// <summary>The real part.</summary>
    public double Re { get; } = re;

    /// <summary>The imaginary part.</summary>
    public double Im { get; } = im;

    /// <summary>The squared magnitude.</summary>
    public double Power
    {
        [MethodImpl(Inline.Always)]
        get => Re * Re + Im * Im;
    }

    /// <summary>The distance from zero.</summary>
    public double Magnitude => Elementary.Sqrt(Power);

    /// <summary>The angle from −π to π.</summary>
    public double PhaseRad => Elementary.Atan2(Im, Re);

    /// <summary>The complex conjugate.</summary>
    public ComplexNumber Conjugate => new(Re, -Im);

    /// <summary>The sum.</summary>
    [MethodImpl(Inline.Always)]
    public static ComplexNumber operator +(ComplexNumber a, ComplexNumber b) => new(a.Re + b.Re, a.Im + b.Im);

    /// <summary>The difference.</summary>
    [MethodImpl(Inline.Always)]
    public static ComplexNumber operator -(ComplexNumber a, ComplexNumber b) => new(a.Re - b.Re, a.Im - b.Im);

    /// <summary>The product.</summary>
    [MethodImpl(Inline.Always)]
    public static ComplexNumber operator *(ComplexNumber a, ComplexNumber b) =>
        new(a.Re * b.Re - a.Im * b.Im, a.Re * b.Im + a.Im * b.Re);

    /// <summary>The product with a real number.</summary>
    [MethodImpl(Inline.Always)]
    public static ComplexNumber operator *(ComplexNumber a, double scale) => new(a.Re * scale, a.Im * scale);

    /// <summary>The quotient, or 0 where the divisor is 0.</summary>
    [MethodImpl(Inline.Always)]
    public static ComplexNumber operator /(ComplexNumber a, ComplexNumber b) => a * b.Conjugate * Elementary.Ratio(1, b.Power);

    internal static ComplexNumber One => new(1, 0);

    /// <summary>The unit phasor exp(2πj · turns).</summary>
    internal static ComplexNumber FromTurns(double turns) =>
        new(Elementary.SinOfTurns(turns + 0.25), Elementary.SinOfTurns(turns));

    /// <summary>The square root that lies nearer to <paramref name="neighbour"/>, to stay continuous over frequency.</summary>
    internal ComplexNumber RootNear(ComplexNumber neighbour)
    {
        double larger = Elementary.Sqrt((Magnitude + Elementary.Abs(Re)) / 2),
            smaller = Elementary.Ratio(Im, 2 * larger);
        ComplexNumber root = Re >= 0 ? new(larger, smaller) : new(smaller, larger);
        return (root * neighbour.Conjugate).Re < 0 ? root * -1 : root;
    }
}

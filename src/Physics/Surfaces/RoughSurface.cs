using System.Numerics;

namespace SnowRadar.Physics.Surfaces;

/// <summary>How the heights at two points of a surface are correlated with their distance.</summary>
public enum Correlation
{
    /// <summary>exp(−x/l), which suits most natural surfaces.</summary>
    Exponential,

    /// <summary>exp(−x²/l²), for smoothly rolling ones.</summary>
    Gaussian,
}

/// <summary>A randomly rough boundary between air and a uniform medium.</summary>
/// <param name="RmsHeightM">The standard deviation of its height.</param>
/// <param name="CorrelationLengthM">The distance at which the correlation falls to 1/e.</param>
/// <param name="Correlation">The shape of that fall.</param>
/// <param name="Permittivity">Of the medium, with either sign of the loss.</param>
public sealed record RoughSurface(double RmsHeightM, double CorrelationLengthM, Correlation Correlation, Complex Permittivity)
{
    /// <summary>The standard deviation of its height.</summary>
    public double RmsHeightM { get; } = Require.Between(RmsHeightM, 0, 10);

    /// <summary>The distance at which the correlation falls to 1/e.</summary>
    public double CorrelationLengthM { get; } = Require.Positive(CorrelationLengthM);

    /// <summary>ε′ − jε″.</summary>
    public Complex Permittivity { get; } = Require.Permittivity(Permittivity);

    /// <summary>The rms height times the wavenumber.</summary>
    public double Ks(double freqGhz) => Wave.NumberPerM(freqGhz) * RmsHeightM;

    /// <summary>The correlation length times the wavenumber.</summary>
    public double Kl(double freqGhz) => Wave.NumberPerM(freqGhz) * CorrelationLengthM;
}

using System;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Polarimetry;

/// <summary>The Mueller matrix in modified Stokes form, normalised so that σ⁰_vv = 4π·M11 (Sarabandi 2003).</summary>
public sealed class MuellerMatrix
{
    /// <summary>The number of rows, and of columns.</summary>
    public const int Size = 4;

    private readonly double[] _elements = new double[Size * Size];

    /// <summary>The degree of correlation α between hh and vv; 0 if either has no power.</summary>
    public double Alpha => Elementary.Ratio(CoPolarProduct.Magnitude, Elementary.Sqrt(this[1, 1] * this[2, 2]));

    /// <summary>The phase ζ of hh relative to vv.</summary>
    public double ZetaDeg => CoPolarProduct.PhaseRad / Elementary.RadiansPerDegree;

    /// <summary>The ratio of cross-polar to co-polar power, linear; 0 without co-polar power.</summary>
    public double CrossToCo => Elementary.Ratio(this[1, 2] + this[2, 1], this[1, 1] + this[2, 2]);

    private ComplexNumber CoPolarProduct => new((this[3, 3] + this[4, 4]) / 2, (this[3, 4] - this[4, 3]) / 2);

    /// <summary>An element. Rows and columns count from 1, as in the literature.</summary>
    public double this[int row, int column]
    {
        get => _elements[IndexOf(row, column)];
        set => _elements[IndexOf(row, column)] = value;
    }

    /// <summary>The backscattering coefficient of one polarisation, linear.</summary>
    public double Sigma0(Polarisation polarisation) =>
        4 * Elementary.Pi * this[1 + (int)polarisation / 2, 1 + (int)polarisation % 2];

    internal void SetFrom(Covariance products)
    {
        const int A = (int)Polarisation.Vv,
            B = (int)Polarisation.Vh,
            C = (int)Polarisation.Hv,
            D = (int)Polarisation.Hh;
        ComplexNumber ab = products[A, B],
            cd = products[C, D],
            ac = products[A, C],
            bd = products[B, D];
        ComplexNumber sum = products[A, D] + products[B, C],
            difference = products[A, D] - products[B, C];
        SetRow(1, products[A, A].Re, products[B, B].Re, ab.Re, -ab.Im);
        SetRow(2, products[C, C].Re, products[D, D].Re, cd.Re, -cd.Im);
        SetRow(3, 2 * ac.Re, 2 * bd.Re, sum.Re, -difference.Im);
        SetRow(4, 2 * ac.Im, 2 * bd.Im, sum.Im, difference.Re);
    }

    private static int IndexOf(int row, int column) =>
        row >= 1 && row <= Size && column >= 1 && column <= Size
            ? (row - 1) * Size + column - 1
            : throw new ArgumentException("Rows and columns count from 1 to 4.");

    private void SetRow(int row, double first, double second, double third, double fourth)
    {
        this[row, 1] = first;
        this[row, 2] = second;
        this[row, 3] = third;
        this[row, 4] = fourth;
    }
}

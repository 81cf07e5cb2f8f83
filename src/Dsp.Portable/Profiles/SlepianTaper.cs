using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Profiles;

/// <summary>One discrete prolate spheroidal sequence, from the equivalent tridiagonal problem (Slepian 1978).</summary>
public sealed class SlepianTaper
{
    private readonly double[] _diagonal;
    private readonly double[] _beside;

    /// <summary>Computes the sequence.</summary>
    /// <param name="points">Its length N.</param>
    /// <param name="halfWidthCells">The product NW: the half-width of its main lobe in range cells.</param>
    /// <param name="order">0 for the best concentrated sequence, 1 for the next, and so on.</param>
    public SlepianTaper(int points, double halfWidthCells, int order)
    {
        if (!Elementary.IsPositive(halfWidthCells) || 2 * halfWidthCells >= points || order < 0 || order >= points)
            throw new ArgumentException("A Slepian taper needs 0 < NW < N/2 and an order below N.");
        double halfWidth = halfWidthCells / points,
            cosine = Elementary.Cos(2 * Elementary.Pi * halfWidth);
        _diagonal = new double[points];
        _beside = new double[points];
        for (int i = 0; i < points; i++)
        {
            double fromMiddle = (points - 1) / 2.0 - i;
            _diagonal[i] = fromMiddle * fromMiddle * cosine;
            _beside[i] = i * (points - (double)i) / 2;
        }

        double[] sequence = Eigenvector(Eigenvalue(points - 1 - order));
        Concentration = ConcentrationOf(sequence, halfWidth);
        Weights = new float[points];
        for (int i = 0; i < points; i++)
            Weights[i] = (float)sequence[i];
    }

    /// <summary>The sequence, whose squares sum to 1.</summary>
    public float[] Weights { get; }

    /// <summary>The eigenvalue λ: the share of the taper's energy that falls inside its main lobe.</summary>
    public double Concentration { get; }

    /// <summary>Applies one row of the defining sinc matrix, at the sequence's largest element.</summary>
    private static double ConcentrationOf(double[] sequence, double halfWidth)
    {
        int row = 0;
        for (int i = 1; i < sequence.Length; i++)
        {
            if (Elementary.Abs(sequence[i]) > Elementary.Abs(sequence[row]))
                row = i;
        }

        double sum = 0;
        for (int i = 0; i < sequence.Length; i++)
            sum +=
                sequence[i]
                * (i == row ? 2 * halfWidth : Elementary.SinOfTurns(halfWidth * (i - row)) / (Elementary.Pi * (i - row)));
        return Elementary.Ratio(sum, sequence[row]);
    }

    /// <summary>By bisection: the number of negative pivots is the number of eigenvalues below the shift.</summary>
    private double Eigenvalue(int rank)
    {
        double high = (double)_diagonal.Length * _diagonal.Length,
            low = -high;
        for (int step = 0; step < 52; step++)
        {
            double shift = (low + high) / 2,
                pivot = 1;
            int below = 0;
            for (int i = 0; i < _diagonal.Length; i++)
            {
                pivot = NextPivot(i, shift, pivot);
                if (pivot < 0)
                    below++;
            }

            if (below > rank)
                high = shift;
            else
                low = shift;
        }

        return (low + high) / 2;
    }

    private double NextPivot(int i, double shift, double previous)
    {
        const double Smallest = 1e-10;
        double pivot = _diagonal[i] - shift - _beside[i] * _beside[i] / previous;
        return Elementary.Abs(pivot) < Smallest ? Smallest : pivot;
    }

    /// <summary>By inverse iteration, from a start that has both an even and an odd part.</summary>
    private double[] Eigenvector(double eigenvalue)
    {
        int n = _diagonal.Length;
        double[] pivots = new double[n],
            x = new double[n];
        for (int i = 0; i < n; i++)
        {
            pivots[i] = NextPivot(i, eigenvalue, i == 0 ? 1 : pivots[i - 1]);
            x[i] = i < n / 2 ? 1 + i % 3 : 0;
        }

        for (int round = 0; round < 3; round++)
        {
            for (int i = 1; i < n; i++)
                x[i] -= _beside[i] / pivots[i - 1] * x[i - 1];
            double energy = 0,
                firstHalf = 0;
            for (int i = n - 1; i >= 0; i--)
            {
                x[i] = (x[i] - (i + 1 < n ? _beside[i + 1] * x[i + 1] : 0)) / pivots[i];
                energy += x[i] * x[i];
                if (i < n / 2)
                    firstHalf += x[i];
            }

            double scale = Elementary.Ratio(firstHalf < 0 ? -1 : 1, Elementary.Sqrt(energy));
            for (int i = 0; i < n; i++)
                x[i] *= scale;
        }

        return x;
    }
}

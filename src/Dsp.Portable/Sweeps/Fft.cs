using System;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>A transform of one power-of-two size, by Stockham's radix-4 scheme, which needs no reordering pass.</summary>
/// <remarks>Neither direction is scaled. Both overwrite the first <see cref="Size"/> samples and leave the rest.</remarks>
internal class Fft
{
    private readonly Trace _scratch;

    public Fft(int size)
    {
        if (size < 4 || (size & (size - 1)) != 0)
            throw new ArgumentException("The size must be a power of two, from 4.");
        Size = size;
        _scratch = new Trace(size);
        Twiddles = new Trace(size / 4 * 3);
        for (int i = 0; i < size / 4; i++)
        {
            ComplexNumber twiddle = ComplexNumber.FromTurns((double)i / size);
            Twiddles[i] = twiddle;
            Twiddles[i + size / 4] = new ComplexNumber(-twiddle.Im, twiddle.Re);
            Twiddles[i + size / 2] = twiddle * -1;
        }
    }

    public int Size { get; }

    /// <summary>exp(2πj·i/size), for three quarters of the circle.</summary>
    protected Trace Twiddles { get; }

    public static int SizeFor(int points)
    {
        int size = 16;
        while (size < points)
            size *= 2;
        return size;
    }

    /// <summary>X[m] = Σ x[i] · exp(+2πj·i·m/size), after zeroing the samples from <paramref name="points"/> on.</summary>
    public void ToRange(Trace data, int points)
    {
        data.Clear(points, Size - points);
        Transform(data.Re, data.Im);
    }

    /// <summary>The opposite sign, which exchanging real and imaginary parts gives.</summary>
    public void ToFrequency(Trace data) => Transform(data.Im, data.Re);

    protected virtual void Transform(float[] re, float[] im)
    {
        float[] fromRe = re,
            fromIm = im;
        int stride = 1;
        for (; stride * 4 <= Size; stride *= 4)
        {
            // The last pass may work in place, so the result always ends in the caller's arrays.
            bool home = stride * 4 == Size || fromRe != re;
            float[] toRe = home ? re : _scratch.Re,
                toIm = home ? im : _scratch.Im;
            PassOfFour(fromRe, fromIm, toRe, toIm, stride);
            fromRe = toRe;
            fromIm = toIm;
        }

        if (stride == Size)
            return;
        PassOfTwo(fromRe, re, stride);
        PassOfTwo(fromIm, im, stride);
    }

    private static void PassOfTwo(float[] from, float[] to, int half)
    {
        for (int i = 0; i < half; i++)
        {
            float a = from[i],
                b = from[i + half];
            to[i] = a + b;
            to[i + half] = a - b;
        }
    }

    private void PassOfFour(float[] re, float[] im, float[] toRe, float[] toIm, int stride)
    {
        int quarter = Size / 4;
        for (int group = 0; group < quarter; group += stride)
        {
            float w1Re = Twiddles.Re[group],
                w2Re = Twiddles.Re[2 * group],
                w3Re = Twiddles.Re[3 * group];
            float w1Im = Twiddles.Im[group],
                w2Im = Twiddles.Im[2 * group],
                w3Im = Twiddles.Im[3 * group];
            for (int a = group, to = 4 * group; a < group + stride; a++, to++)
            {
                int b = a + quarter,
                    c = b + quarter,
                    d = c + quarter;
                float evenSumRe = re[a] + re[c],
                    evenSumIm = im[a] + im[c],
                    evenRe = re[a] - re[c],
                    evenIm = im[a] - im[c];
                float oddSumRe = re[b] + re[d],
                    oddSumIm = im[b] + im[d],
                    oddRe = im[d] - im[b],
                    oddIm = re[b] - re[d];
                float re1 = evenRe + oddRe,
                    re2 = evenSumRe - oddSumRe,
                    re3 = evenRe - oddRe;
                float im1 = evenIm + oddIm,
                    im2 = evenSumIm - oddSumIm,
                    im3 = evenIm - oddIm;
                toRe[to] = evenSumRe + oddSumRe;
                toIm[to] = evenSumIm + oddSumIm;
                toRe[to + stride] = re1 * w1Re - im1 * w1Im;
                toIm[to + stride] = re1 * w1Im + im1 * w1Re;
                toRe[to + 2 * stride] = re2 * w2Re - im2 * w2Im;
                toIm[to + 2 * stride] = re2 * w2Im + im2 * w2Re;
                toRe[to + 3 * stride] = re3 * w3Re - im3 * w3Im;
                toIm[to + 3 * stride] = re3 * w3Im + im3 * w3Re;
            }
        }
    }
}

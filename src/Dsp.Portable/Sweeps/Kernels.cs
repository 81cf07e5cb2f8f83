using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>Every loop that runs once for each sample of each sweep. These are the portable versions.</summary>
/// <remarks>Each runs i from <c>first</c> up to <c>count</c>.</remarks>
internal class Kernels
{
    public virtual bool UsesVectors => false;

    public virtual Fft CreateFft(int size) => new(size);

    /// <summary>output[i] = (sweep[offset + i] − clutter[offset + i]) · factor[i]</summary>
    public virtual void SubtractMultiply(
        Trace sweep,
        Trace clutter,
        int offset,
        Trace factor,
        Trace output,
        int count,
        int first = 0
    )
    {
        float[] sweepRe = sweep.Re,
            sweepIm = sweep.Im,
            clutterRe = clutter.Re,
            clutterIm = clutter.Im;
        float[] factorRe = factor.Re,
            factorIm = factor.Im,
            outputRe = output.Re,
            outputIm = output.Im;
        for (int i = first; i < count; i++)
        {
            float re = sweepRe[offset + i] - clutterRe[offset + i],
                im = sweepIm[offset + i] - clutterIm[offset + i];
            outputRe[i] = re * factorRe[i] - im * factorIm[i];
            outputIm[i] = re * factorIm[i] + im * factorRe[i];
        }
    }

    /// <summary>Takes from each of two traces the share crosstalk[offset + i] of the other.</summary>
    public virtual void Uncouple(Trace a, Trace b, Trace crosstalk, int offset, int count, int first = 0)
    {
        float[] aRe = a.Re,
            aIm = a.Im,
            bRe = b.Re,
            bIm = b.Im,
            shareRe = crosstalk.Re,
            shareIm = crosstalk.Im;
        for (int i = first; i < count; i++)
        {
            float cr = shareRe[offset + i],
                ci = shareIm[offset + i],
                ar = aRe[i],
                ai = aIm[i],
                br = bRe[i],
                bi = bIm[i];
            aRe[i] = ar - (cr * br - ci * bi);
            aIm[i] = ai - (cr * bi + ci * br);
            bRe[i] = br - (cr * ar - ci * ai);
            bIm[i] = bi - (cr * ai + ci * ar);
        }
    }

    /// <summary>sum[i] += scale · x[i]</summary>
    public virtual void AddScaled(float[] sum, float[] x, float scale, int count, int first = 0)
    {
        for (int i = first; i < count; i++)
            sum[i] += scale * x[i];
    }

    /// <summary>sum[i] += scale · |x[i]|²</summary>
    public virtual void AddPower(float[] sum, Trace x, float scale, int count, int first = 0)
    {
        float[] re = x.Re,
            im = x.Im;
        for (int i = first; i < count; i++)
            sum[i] += scale * (re[i] * re[i] + im[i] * im[i]);
    }

    /// <summary>sum[i] += a[i] · conj(b[offset + i])</summary>
    public virtual void AddProduct(Trace sum, Trace a, Trace b, int offset, int count, int first = 0)
    {
        float[] sumRe = sum.Re,
            sumIm = sum.Im,
            aRe = a.Re,
            aIm = a.Im,
            bRe = b.Re,
            bIm = b.Im;
        for (int i = first; i < count; i++)
        {
            sumRe[i] += aRe[i] * bRe[offset + i] + aIm[i] * bIm[offset + i];
            sumIm[i] += aIm[i] * bRe[offset + i] - aRe[i] * bIm[offset + i];
        }
    }

    /// <summary>Σ a[i] · conj(b[i])</summary>
    public virtual ComplexNumber Dot(Trace a, Trace b, int count, int first = 0)
    {
        float[] aRe = a.Re,
            aIm = a.Im,
            bRe = b.Re,
            bIm = b.Im;
        double re = 0,
            im = 0;
        for (int i = first; i < count; i++)
        {
            re += aRe[i] * bRe[i] + aIm[i] * bIm[i];
            im += aIm[i] * bRe[i] - aRe[i] * bIm[i];
        }

        return new ComplexNumber(re, im);
    }

    /// <summary>Σ |x[i]|², which is not finite if any sample is not.</summary>
    public virtual double Power(Trace x, int count, int first = 0)
    {
        float[] re = x.Re,
            im = x.Im;
        double sum = 0;
        for (int i = first; i < count; i++)
            sum += re[i] * re[i] + im[i] * im[i];
        return sum;
    }

    /// <summary>The number of samples that are exactly zero in both parts. All must be finite.</summary>
    public virtual int CountZeros(Trace x, int count, int first = 0)
    {
        float[] re = x.Re,
            im = x.Im;
        int zeros = 0;
        for (int i = first; i < count; i++)
        {
            if (re[i] == 0 && im[i] == 0)
                zeros++;
        }

        return zeros;
    }

    /// <summary>The normal equations of weighted least squares: Σ weight·shape·shape for each pair, and Σ weight·shape·signal.</summary>
    /// <remarks>Unlike the others, it needs a count that is a multiple of 16.</remarks>
    public virtual void FormEquations(
        float[][] shapes,
        int unknowns,
        float[] weights,
        float[] signal,
        int count,
        BoundedLeastSquares solver
    )
    {
        for (int one = 0; one < unknowns; one++)
        {
            float[] shape = shapes[one];
            for (int other = 0; other <= one + 1; other++)
            {
                float[] second = other > one ? signal : shapes[other];
                float sum = 0;
                for (int i = 0; i < count; i++)
                    sum += shape[i] * weights[i] * second[i];
                solver.Set(one, other, sum);
            }
        }
    }
}

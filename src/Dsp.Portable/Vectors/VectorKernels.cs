using System;
using System.Runtime.InteropServices;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Vectors;

/// <summary>
/// The kernels on hardware vectors. Each does the whole vectors, and leaves the last few samples to the portable loop.
/// </summary>
internal sealed class VectorKernels<T> : Kernels
    where T : struct, ILanes<T>
{
    public override bool UsesVectors => true;

    /// <summary>The last pass takes eight vectors at a time, so a smaller transform is left to the portable code.</summary>
    public override Fft CreateFft(int size) => size >= 8 * T.Count ? new VectorFft<T>(size) : base.CreateFft(size);

    public override void SubtractMultiply(
        Trace sweep,
        Trace clutter,
        int offset,
        Trace factor,
        Trace output,
        int count,
        int first
    )
    {
        Stretch<T> sweeps = new(sweep, offset, count),
            clutters = new(clutter, offset, count),
            factors = new(factor, 0, count),
            outputs = new(output, 0, count);
        nint i = first;
        for (; i <= count - T.Count; i += T.Count)
            outputs[i] = (sweeps[i] - clutters[i]) * factors[i];
        base.SubtractMultiply(sweep, clutter, offset, factor, output, count, (int)i);
    }

    public override void Uncouple(Trace a, Trace b, Trace crosstalk, int offset, int count, int first)
    {
        Stretch<T> ones = new(a, 0, count),
            others = new(b, 0, count),
            shares = new(crosstalk, offset, count);
        nint i = first;
        for (; i <= count - T.Count; i += T.Count)
        {
            ComplexLanes<T> one = ones[i],
                other = others[i],
                share = shares[i];
            ones[i] = one - share * other;
            others[i] = other - share * one;
        }

        base.Uncouple(a, b, crosstalk, offset, count, (int)i);
    }

    public override void AddScaled(float[] sum, float[] x, float scale, int count, int first)
    {
        ref float sums = ref Start(sum, count),
            xs = ref Start(x, count);
        nint i = first;
        for (T scales = T.Fill(scale); i <= count - T.Count; i += T.Count)
            T.MultiplyAdd(T.Load(ref xs, i), scales, T.Load(ref sums, i)).Store(ref sums, i);
        base.AddScaled(sum, x, scale, count, (int)i);
    }

    public override void FormEquations(
        float[][] shapes,
        int unknowns,
        float[] weights,
        float[] signal,
        int count,
        BoundedLeastSquares solver
    )
    {
        ref float weight = ref Start(weights, count);
        for (int one = 0; one < unknowns; one++)
        {
            ref float shape = ref Start(shapes[one], count);

            // Two sums at a time, since each waits for its own last step.
            for (int other = 0; other <= one + 1; other += 2)
            {
                ref float first = ref Start(other > one ? signal : shapes[other], count),
                    second = ref Start(other >= one ? signal : shapes[other + 1], count);
                T firstSum = default,
                    secondSum = default;
                for (nint i = 0; i <= count - T.Count; i += T.Count)
                {
                    T weighted = T.Load(ref shape, i) * T.Load(ref weight, i);
                    firstSum = T.MultiplyAdd(weighted, T.Load(ref first, i), firstSum);
                    secondSum = T.MultiplyAdd(weighted, T.Load(ref second, i), secondSum);
                }

                solver.Set(one, other, firstSum.Sum());
                solver.Set(one, other + 1, secondSum.Sum());
            }
        }
    }

    public override void AddPower(float[] sum, Trace x, float scale, int count, int first)
    {
        ref float sums = ref Start(sum, count);
        Stretch<T> xs = new(x, 0, count);
        nint i = first;
        for (T scales = T.Fill(scale); i <= count - T.Count; i += T.Count)
            T.MultiplyAdd(xs[i].Power(), scales, T.Load(ref sums, i)).Store(ref sums, i);
        base.AddPower(sum, x, scale, count, (int)i);
    }

    public override void AddProduct(Trace sum, Trace a, Trace b, int offset, int count, int first)
    {
        Stretch<T> sums = new(sum, 0, count),
            ones = new(a, 0, count),
            others = new(b, offset, count);
        nint i = first;
        for (; i <= count - T.Count; i += T.Count)
            sums[i] = sums[i].PlusProduct(ones[i], others[i]);
        base.AddProduct(sum, a, b, offset, count, (int)i);
    }

    public override ComplexNumber Dot(Trace a, Trace b, int count, int first)
    {
        Stretch<T> ones = new(a, 0, count),
            others = new(b, 0, count);
        ComplexLanes<T> sum = default;
        nint i = first;
        for (; i <= count - T.Count; i += T.Count)
            sum = sum.PlusProduct(ones[i], others[i]);
        return new ComplexNumber(sum.Re.Sum(), sum.Im.Sum()) + base.Dot(a, b, count, (int)i);
    }

    public override double Power(Trace x, int count, int first)
    {
        Stretch<T> xs = new(x, 0, count);
        T sum = default;
        nint i = first;
        for (; i <= count - T.Count; i += T.Count)
            sum += xs[i].Power();
        return sum.Sum() + base.Power(x, count, (int)i);
    }

    public override int CountZeros(Trace x, int count, int first)
    {
        Stretch<T> xs = new(x, 0, count);
        int zeros = 0;
        nint i = first;
        for (; i <= count - T.Count; i += T.Count)
            zeros += xs[i].Re.CountZeros(xs[i].Im);
        return zeros + base.CountZeros(x, count, (int)i);
    }

    private static ref float Start(float[] values, int count) => ref MemoryMarshal.GetReference(values.AsSpan(0, count));
}

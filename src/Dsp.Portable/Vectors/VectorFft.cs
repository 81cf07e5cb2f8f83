using System;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Vectors;

/// <summary>The same Stockham passes as <see cref="Fft"/>, on vectors.</summary>
/// <remarks>
/// The first pass reads the caller's arrays and the last writes them. Those between work in two buffers that start on a
/// cache line, since a vector that straddles two lines costs twice as much.
/// </remarks>
internal sealed class VectorFft<T> : Fft
    where T : struct, ILanes<T>
{
    private const int CacheLineFloats = 16;

    // Keeps the four planes of the two buffers from falling into the same cache sets.
    private const int Stagger = 5 * CacheLineFloats;

    private readonly float[] _buffers;
    private readonly int _firstAligned;

    // For the passes whose stride is less than a vector: w, w² and w³ for each sample, at the strides 1 and 4.
    private readonly Trace _spread;

    public VectorFft(int size)
        : base(size)
    {
        _buffers = GC.AllocateArray<float>(4 * (size + Stagger) + CacheLineFloats, pinned: true);
        _firstAligned = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_buffers, 0) / sizeof(float) & (CacheLineFloats - 1));
        int quarter = size / 4;
        _spread = new Trace(6 * quarter);
        for (int i = 0; i < 6 * quarter; i++)
        {
            int table = i / quarter,
                twiddle = (table % 3 + 1) * (i % quarter & (table < 3 ? ~0 : ~3));
            _spread[i] = Twiddles[twiddle];
        }
    }

    protected override void Transform(float[] re, float[] im)
    {
        Stretch<T> home = new(re.AsSpan(0, Size), im.AsSpan(0, Size)),
            from = Buffer(0),
            to = Buffer(1);
        NarrowPass(home, from, 1);
        int stride = 4;
        for (; stride * 8 < Size; stride *= 4)
        {
            if (stride < T.Count)
                NarrowPass(from, to, 4);
            else
                WidePass(from, to, stride);
            Stretch<T> done = from;
            from = to;
            to = done;
        }

        if (stride * 4 == Size)
            LastPassOfFour(from, home);
        else
            LastPassOfEight(from, home);
    }

    [MethodImpl(Inline.Always)]
    private static void Butterfly(ref ComplexLanes<T> a, ref ComplexLanes<T> b, ref ComplexLanes<T> c, ref ComplexLanes<T> d)
    {
        ComplexLanes<T> evenSum = a + c,
            even = a - c,
            oddSum = b + d,
            odd = new(d.Im - b.Im, b.Re - d.Re);
        (a, b, c, d) = (evenSum + oddSum, even + odd, evenSum - oddSum, even - odd);
    }

    private Stretch<T> Buffer(int which)
    {
        int first = _firstAligned + 2 * which * (Size + Stagger);
        return new Stretch<T>(_buffers.AsSpan(first, Size), _buffers.AsSpan(first + Size + Stagger, Size));
    }

    [MethodImpl(Inline.Always)]
    private ComplexLanes<T> Twiddle(nint index) => new(T.Fill(Twiddles.Re[index]), T.Fill(Twiddles.Im[index]));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NarrowPass(Stretch<T> from, Stretch<T> to, int stride)
    {
        nint quarter = Size / 4;
        Stretch<T> twiddles = new(_spread, stride == 1 ? 0 : 3 * Size / 4, 3 * Size / 4);
        for (nint i = 0; i < quarter; i += T.Count)
        {
            ComplexLanes<T> a = from[i],
                b = from[i + quarter],
                c = from[i + 2 * quarter],
                d = from[i + 3 * quarter];
            Butterfly(ref a, ref b, ref c, ref d);
            b *= twiddles[i];
            c *= twiddles[i + quarter];
            d *= twiddles[i + 2 * quarter];
            T.StoreInterleaved(ref to.Re, 4 * i, stride, a.Re, b.Re, c.Re, d.Re);
            T.StoreInterleaved(ref to.Im, 4 * i, stride, a.Im, b.Im, c.Im, d.Im);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void WidePass(Stretch<T> from, Stretch<T> to, nint stride)
    {
        nint quarter = Size / 4;
        for (nint group = 0; group < quarter; group += stride)
        {
            ComplexLanes<T> first = Twiddle(group),
                second = Twiddle(2 * group),
                third = Twiddle(3 * group);
            for (nint i = group, target = 4 * group; i < group + stride; i += T.Count, target += T.Count)
            {
                ComplexLanes<T> a = from[i],
                    b = from[i + quarter],
                    c = from[i + 2 * quarter],
                    d = from[i + 3 * quarter];
                Butterfly(ref a, ref b, ref c, ref d);
                to[target] = a;
                to[target + stride] = b * first;
                to[target + 2 * stride] = c * second;
                to[target + 3 * stride] = d * third;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LastPassOfFour(Stretch<T> from, Stretch<T> to)
    {
        nint quarter = Size / 4;
        for (nint i = 0; i < quarter; i += T.Count)
        {
            ComplexLanes<T> a = from[i],
                b = from[i + quarter],
                c = from[i + 2 * quarter],
                d = from[i + 3 * quarter];
            Butterfly(ref a, ref b, ref c, ref d);
            to[i] = a;
            to[i + quarter] = b;
            to[i + 2 * quarter] = c;
            to[i + 3 * quarter] = d;
        }
    }

    /// <summary>A pass of four and the closing pass of two in one, which saves a trip through memory.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LastPassOfEight(Stretch<T> from, Stretch<T> to)
    {
        nint eighth = Size / 8;
        ComplexLanes<T> first = Twiddle(eighth),
            second = Twiddle(2 * eighth),
            third = Twiddle(3 * eighth);
        for (nint i = 0; i < eighth; i += T.Count)
        {
            ComplexLanes<T> e = from[i + eighth],
                f = from[i + 3 * eighth],
                g = from[i + 5 * eighth],
                h = from[i + 7 * eighth];
            Butterfly(ref e, ref f, ref g, ref h);
            (f, g, h) = (f * first, g * second, h * third);
            ComplexLanes<T> a = from[i],
                b = from[i + 2 * eighth],
                c = from[i + 4 * eighth],
                d = from[i + 6 * eighth];
            Butterfly(ref a, ref b, ref c, ref d);
            to[i] = a + e;
            to[i + eighth] = b + f;
            to[i + 2 * eighth] = c + g;
            to[i + 3 * eighth] = d + h;
            to[i + 4 * eighth] = a - e;
            to[i + 5 * eighth] = b - f;
            to[i + 6 * eighth] = c - g;
            to[i + 7 * eighth] = d - h;
        }
    }
}

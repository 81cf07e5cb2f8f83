using System;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Vectors;

/// <summary>A stretch of a trace, whose bounds are checked once so that the loops over it need not.</summary>
internal readonly ref struct Stretch<T>
    where T : struct, ILanes<T>
{
    public readonly ref float Re,
        Im;

    [MethodImpl(Inline.Always)]
    public Stretch(Trace trace, int first, int count)
        : this(trace.Re.AsSpan(first, count), trace.Im.AsSpan(first, count)) { }

    [MethodImpl(Inline.Always)]
    public Stretch(Span<float> re, Span<float> im)
    {
        Re = ref MemoryMarshal.GetReference(re);
        Im = ref MemoryMarshal.GetReference(im);
    }

    public ComplexLanes<T> this[nint offset]
    {
        [MethodImpl(Inline.Always)]
        get => new(T.Load(ref Re, offset), T.Load(ref Im, offset));
        [MethodImpl(Inline.Always)]
        set
        {
            value.Re.Store(ref Re, offset);
            value.Im.Store(ref Im, offset);
        }
    }
}

using System;
using System.Runtime.CompilerServices;
using SnowRadar.Dsp.Numerics;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>Complex samples, with real and imaginary parts in separate arrays so that loops vectorise.</summary>
public sealed class Trace
{
    /// <summary>Allocates a trace of zeros.</summary>
    public Trace(int length)
        : this(new float[length], new float[length]) { }

    /// <summary>Wraps the caller's arrays without copying them.</summary>
    public Trace(float[] re, float[] im)
    {
        if (re.Length != im.Length)
            throw new ArgumentException("Real and imaginary parts must have the same length.");
        Re = re;
        Im = im;
    }

    /// <summary>The real parts.</summary>
    public float[] Re { get; }

    /// <summary>The imaginary parts.</summary>
    public float[] Im { get; }

    /// <summary>The number of samples.</summary>
    public int Length => Re.Length;

    /// <summary>One sample.</summary>
    public ComplexNumber this[int index]
    {
        [MethodImpl(Inline.Always)]
        get => new(Re[index], Im[index]);
        [MethodImpl(Inline.Always)]
        set
        {
            Re[index] = (float)value.Re;
            Im[index] = (float)value.Im;
        }
    }

    internal void Clear(int first, int count)
    {
        if (count == 0)
            return;
        Array.Clear(Re, first, count);
        Array.Clear(Im, first, count);
    }

    internal void CopyFrom(Trace source, int first, int count)
    {
        Array.Copy(source.Re, first, Re, 0, count);
        Array.Copy(source.Im, first, Im, 0, count);
    }

    /// <summary>Multiplies by the phase ramp that brings every echo nearer by a share of the unambiguous range.</summary>
    internal void ShiftNearer(double share, int count)
    {
        ComplexNumber step = ComplexNumber.FromTurns(share),
            ramp = ComplexNumber.One;
        for (int i = 0; i < count; i++, ramp *= step)
            this[i] *= ramp;
    }
}

using System;

namespace SnowRadar.Dsp.Sweeps;

/// <summary>Complex samples, with real and imaginary parts in separate arrays so that loops vectorise.</summary>
public sealed class Trace
{
    /// <summary>Allocates a trace of zeros.</summary>
    public Trace(int length)
        : this(new float[length], new float[length])
    {
    }

    /// <summary>Wraps the caller's arrays without copying them.</summary>
    public Trace(float[] re, float[] im)
    {
        if (re.Length != im.Length) throw new ArgumentException("Real and imaginary parts must have the same length.");
        Re = re;
        Im = im;
    }

    /// <summary>The real parts.</summary>
    public float[] Re { get; }

    /// <summary>The imaginary parts.</summary>
    public float[] Im { get; }

    /// <summary>The number of samples.</summary>
    public int Length => Re.Length;
}

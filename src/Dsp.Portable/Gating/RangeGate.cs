using System;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Profiles;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Vectors;

namespace SnowRadar.Dsp.Gating;

/// <summary>Keeps one span of range and returns to frequency. Takes its buffers when made; the gate may move freely.</summary>
public sealed class RangeGate
{
    // A compromise: more would reject clutter better, but would leave less of the sweep's ends to restore.
    private const double Beta = 6;

    private readonly FrequencyGrid _grid;
    private readonly Kernels _kernels;
    private readonly Fft _fft;
    private readonly Trace _work;

    /// <summary>Prepares a gate for traces on <paramref name="grid"/>.</summary>
    public RangeGate(FrequencyGrid grid)
        : this(grid, new Workbench(KernelChoice.Fastest(), 0)) { }

    internal RangeGate(FrequencyGrid grid, Workbench bench)
    {
        _grid = grid.RequireProcessable();
        _kernels = bench.Kernels;

        // With twice the points, the gate's ringing at one end of the sweep does not wrap into the other.
        _fft = bench.FftFor(2 * grid.Points);
        _work = new Trace(_fft.Size);
        Taper = Tapers.Kaiser(grid.Points, Beta);
    }

    internal float[] Taper { get; }

    internal int Bins => _fft.Size;

    /// <summary>
    /// Gates a trace in place, and divides it by the edge correction factor: what the same gate makes of a unit reflector
    /// at <paramref name="targetM"/> (Kanagaratnam et al. 1997). A point target at that range comes back exactly.
    /// </summary>
    /// <param name="trace">Overwritten.</param>
    /// <param name="startM">The gate's near end. The span may pass through 0 or the unambiguous range.</param>
    /// <param name="stopM">The gate's far end.</param>
    /// <param name="targetM">The range of the target; for an extended one, the middle of the gate.</param>
    /// <param name="correction">Room for as many samples as the trace has. Receives the correction factor.</param>
    public void Apply(Trace trace, double startM, double stopM, double targetM, Trace correction)
    {
        if (trace.Length < _grid.Points || correction.Length < _grid.Points)
            throw new ArgumentException("The traces must have the grid's number of points.");
        if (!Elementary.IsFinite(startM + stopM + targetM) || targetM < startM || targetM > stopM)
            throw new ArgumentException("The target must lie inside the gate.");
        FindCorrection(targetM - startM, stopM - targetM, correction);
        Keep(trace, targetM, targetM - startM, stopM - targetM);
        for (int i = 0; i < _grid.Points; i++)
            trace[i] /= correction[i];
    }

    internal void FindCorrection(double beforeM, double afterM, Trace correction)
    {
        for (int i = 0; i < _grid.Points; i++)
            correction[i] = ComplexNumber.One;
        Keep(correction, 0, beforeM, afterM);
    }

    /// <summary>Gates a trace in place. It is left tapered, so only its ratio to another gated trace means anything.</summary>
    internal void Keep(Trace trace, double centreM, double beforeM, double afterM)
    {
        double binM = _grid.UnambiguousRangeM / Bins,
            shift = centreM / _grid.UnambiguousRangeM;
        int after = Elementary.Floor(afterM / binM),
            dropped = Bins - 1 - after - Elementary.Floor(beforeM / binM);
        LoadTapered(trace);
        _work.ShiftNearer(shift, _grid.Points);
        _fft.ToRange(_work, _grid.Points);
        if (dropped > 0)
            _work.Clear(after + 1, dropped);
        _fft.ToFrequency(_work);
        _work.ShiftNearer(-shift, _grid.Points);
        for (int i = 0; i < _grid.Points; i++)
            trace[i] = _work[i] * (1.0 / Bins);
    }

    /// <summary>The profile as the gate sees it. Noise of power σ² in each point has the power σ² in each bin.</summary>
    internal void Survey(Trace trace, RangeProfile profile)
    {
        double energy = 0;
        foreach (float weight in Taper)
            energy += weight * weight;
        LoadTapered(trace);
        _fft.ToRange(_work, _grid.Points);
        profile.Reset(0);
        _kernels.AddPower(profile.Powers, _work, (float)(1 / energy), Bins);
    }

    internal RangeProfile NewProfile() => new(_grid, new float[Bins], Bins);

    private void LoadTapered(Trace trace)
    {
        for (int i = 0; i < _grid.Points; i++)
            _work[i] = trace[i] * Taper[i];
    }
}

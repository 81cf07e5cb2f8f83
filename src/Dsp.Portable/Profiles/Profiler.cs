using System;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;
using SnowRadar.Dsp.Vectors;

namespace SnowRadar.Dsp.Profiles;

/// <summary>
/// Turns traces into a range profile on which a lone echo of amplitude 1 has power 1. Takes its buffers when made.
/// </summary>
public sealed class Profiler
{
    private const int BinsPerCell = 4;

    private readonly Kernels _kernels = KernelChoice.Fastest();
    private readonly float[][] _tapers;
    private readonly float[] _shares;
    private readonly Fft _fft;
    private readonly Trace _work;

    /// <summary>A profile with one taper, such as one of <see cref="Tapers"/>.</summary>
    public Profiler(FrequencyGrid grid, float[] taper)
        : this(grid, [taper], [1]) { }

    private Profiler(FrequencyGrid grid, float[][] tapers, float[] shares)
    {
        _fft = _kernels.CreateFft(Fft.SizeFor(BinsPerCell * grid.RequireProcessable().Points));
        _work = new Trace(_fft.Size);
        Profile = new RangeProfile(grid, new float[_fft.Size], _fft.Size);
        _tapers = tapers;
        _shares = shares;

        double peak = 0;
        for (int k = 0; k < tapers.Length; k++)
        {
            if (tapers[k].Length != grid.Points)
                throw new ArgumentException("A taper needs one weight for each point.");
            double sum = 0;
            foreach (float weight in tapers[k])
                sum += weight;
            peak += shares[k] * sum * sum;
        }

        for (int k = 0; k < shares.Length; k++)
            shares[k] = (float)Elementary.Ratio(shares[k], peak);
    }

    /// <summary>The profile so far. Each <see cref="Compute"/> overwrites it.</summary>
    public RangeProfile Profile { get; }

    /// <summary>Thomson's (1982) estimate: the powers through the first 2NW − 1 Slepian tapers, weighted by 1/λ.</summary>
    public static Profiler Multitaper(FrequencyGrid grid, double halfWidthCells)
    {
        int count = Elementary.Max(1, Elementary.Floor(2 * halfWidthCells) - 1);
        var tapers = new float[count][];
        var shares = new float[count];
        for (int k = 0; k < count; k++)
        {
            var taper = new SlepianTaper(grid.Points, halfWidthCells, k);
            tapers[k] = taper.Weights;
            shares[k] = (float)Elementary.Ratio(1, taper.Concentration);
        }

        return new Profiler(grid, tapers, shares);
    }

    /// <summary>Makes the profile of one trace, whose samples must be finite.</summary>
    public RangeProfile Compute(Trace trace)
    {
        Profile.Reset(0);
        Add(trace, 1);
        return Profile;
    }

    /// <summary>Adds a share of another trace's power to the profile, to average over spots.</summary>
    public void Add(Trace trace, double share)
    {
        if (trace.Length != _tapers[0].Length)
            throw new ArgumentException("The trace must have the grid's number of points.");
        for (int k = 0; k < _tapers.Length; k++)
        {
            for (int i = 0; i < trace.Length; i++)
                _work[i] = trace[i] * _tapers[k][i];
            _fft.ToRange(_work, trace.Length);
            _kernels.AddPower(Profile.Powers, _work, (float)(share * _shares[k]), _fft.Size);
        }
    }

    /// <summary>Lists the profile's local maxima within <paramref name="spanDb"/> of the strongest, nearest first.</summary>
    /// <param name="spanDb">Keep it below the taper's sidelobe level.</param>
    /// <param name="echoes">Filled from the start, as far as it reaches.</param>
    /// <returns>How many there are, which may be more than fitted.</returns>
    public int FindEchoes(double spanDb, Echo[] echoes)
    {
        double weakest = Profile[Profile.StrongestBin(0, Profile.Bins - 1)] * Elementary.PowerRatio(-spanDb);
        int count = 0;
        for (int bin = 0; bin < Profile.Bins; bin++)
        {
            if (Profile[bin] < weakest || !Profile.IsPeak(bin))
                continue;
            if (count < echoes.Length)
                echoes[count] = Profile.EchoAt(bin);
            count++;
        }

        return count;
    }
}

using System;
using System.Runtime.CompilerServices;
using SnowRadar.Dsp.Numerics;
using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Profiles;

/// <summary>Power against range. Like the echoes themselves, bins wrap around the unambiguous range.</summary>
public sealed class RangeProfile
{
    // Noise this far above its median is rare, so what is stronger must be an echo.
    private const float LoudestNoise = 8;

    internal RangeProfile(FrequencyGrid grid, float[] powers, int bins)
    {
        Powers = powers;
        SetAxis(grid, bins);
    }

    /// <summary>The number of bins in the unambiguous range.</summary>
    public int Bins { get; private set; }

    /// <summary>The spacing of the bins.</summary>
    public double BinM { get; private set; }

    /// <summary>The resolution before tapering, which is at least one bin.</summary>
    public double CellM { get; private set; }

    /// <summary>The range of bin 0.</summary>
    public double StartM { get; private set; }

    internal float[] Powers { get; }

    /// <summary>The power in any bin, linear.</summary>
    public float this[int bin]
    {
        [MethodImpl(Inline.Always)]
        get => Powers[bin & (Bins - 1)];
    }

    /// <summary>The range of a bin, or of a place between two.</summary>
    public double RangeM(double bin) => StartM + bin * BinM;

    /// <summary>The bin nearest to a range.</summary>
    public int BinAt(double rangeM) => Elementary.Round((rangeM - StartM) / BinM);

    /// <summary>Finds the strongest local maximum between two ranges.</summary>
    public bool TryFindEcho(double startM, double stopM, out Echo echo)
    {
        bool found = false;
        int best = 0;
        for (int bin = BinAt(startM), last = Elementary.Min(BinAt(stopM), bin + Bins - 1); bin <= last; bin++)
        {
            if (!IsPeak(bin) || (found && this[bin] <= this[best]))
                continue;
            best = bin;
            found = true;
        }

        echo = found ? EchoAt(best) : default;
        return found;
    }

    /// <summary>For no more bins than <see cref="Powers"/> holds.</summary>
    internal void SetAxis(FrequencyGrid grid, int bins)
    {
        Bins = bins;
        BinM = grid.UnambiguousRangeM / bins;
        CellM = grid.UnambiguousRangeM / grid.Points;
    }

    internal void Reset(double startM)
    {
        StartM = startM;
        Array.Clear(Powers, 0, Bins);
    }

    /// <remarks>nanoCLR takes NaN to be greater than anything, but agrees that it is not less.</remarks>
    internal bool IsPeak(int bin) => this[bin - 1] < this[bin] && this[bin + 1] <= this[bin];

    internal int StrongestBin(int first, int last)
    {
        int strongest = first;
        for (int bin = first + 1; bin <= last; bin++)
        {
            if (this[strongest] < this[bin])
                strongest = bin;
        }

        return strongest;
    }

    /// <summary>The top of the parabola through the levels of a bin and its neighbours.</summary>
    internal Echo EchoAt(int bin)
    {
        double before = Elementary.Decibels(this[bin - 1]),
            top = Elementary.Decibels(this[bin]),
            after = Elementary.Decibels(this[bin + 1]);
        double offset = IsPeak(bin) ? Elementary.Ratio(before - after, 2 * (before - 2 * top + after)) : 0;
        return new Echo(RangeM(bin + offset), top - (before - after) * offset / 4);
    }

    /// <summary>
    /// The mean noise power of one bin, from <paramref name="count"/> bins of which most must hold nothing else.
    /// </summary>
    /// <remarks>
    /// The median finds the level, and the mean of the bins near it is right for any number of averaged sweeps.
    /// </remarks>
    internal double NoiseFloor(int first, int count, float[] scratch)
    {
        if (count <= 0)
            return 0;
        for (int i = 0; i < count; i++)
            scratch[i] = this[first + i];
        float limit = LoudestNoise * OrderStatistics.Median(scratch, count);
        double sum = 0;
        int quiet = 0;
        for (int i = 0; i < count; i++)
        {
            if (scratch[i] > limit)
                continue;
            sum += scratch[i];
            quiet++;
        }

        return sum / quiet;
    }
}

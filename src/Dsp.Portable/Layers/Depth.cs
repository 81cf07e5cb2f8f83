namespace SnowRadar.Dsp.Layers;

/// <summary>Where one look has the snow's surface, at right angles to the ground. The next look overwrites it.</summary>
internal sealed class Depth
{
    /// <summary>A normal error lies within this many standard deviations nine times in ten.</summary>
    public const double Deviations = 1.6449;

    public double ValueM { get; private set; }

    public double LowM { get; private set; }

    public double HighM { get; private set; }

    /// <summary>Whether the interval is narrow enough for the value to be given.</summary>
    public bool IsSeen { get; set; }

    /// <summary>Whether there is an echo from below the surface.</summary>
    public bool IsPack { get; set; }

    public bool IsMisfit { get; set; }

    /// <summary>See <see cref="View.DepthPerFall"/>. It is less where a volume, and not a surface, marks the top.</summary>
    public double PerFall { get; set; }

    /// <summary>Starts afresh, as a single surface that was not seen.</summary>
    public void Set(double valueM, double lowM, double highM)
    {
        ValueM = valueM;
        LowM = lowM;
        HighM = highM;
        IsSeen = IsPack = IsMisfit = false;
        PerFall = 0;
    }
}

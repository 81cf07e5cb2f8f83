using SnowRadar.Dsp.Layers;
using SnowRadar.Dsp.Profiles;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>What one look measured. The next look overwrites it.</summary>
public sealed class LookResult
{
    internal LookResult(int bands, RangeProfile profile)
    {
        Profile = profile;
        Bands = new BandResult[bands];
        for (int band = 0; band < bands; band++)
            Bands[band] = new BandResult();
    }

    /// <summary>In the order of the set-up's bands.</summary>
    public BandResult[] Bands { get; }

    /// <summary>0 is nadir.</summary>
    public double IncidenceDeg { get; internal set; }

    /// <summary>The sweeps that were not spoiled.</summary>
    public int Spots { get; internal set; }

    /// <summary>
    /// Whether the surface was seen. If not, <see cref="RangeM"/> and <see cref="SnowDepthM"/> are only what σ⁰ is referred to:
    /// the middle of what the echo allows, or the ground where there is no echo.
    /// </summary>
    public bool IsTracked { get; internal set; }

    /// <summary>To the surface, along boresight.</summary>
    public double RangeM { get; internal set; }

    /// <summary>The surface's height above the ground, vertically. Error can make it slightly negative over bare ground.</summary>
    public double SnowDepthM { get; internal set; }

    /// <summary>The lower end of the depth's 90% interval.</summary>
    public double SnowDepthLowM { get; internal set; }

    /// <summary>The upper end of the depth's 90% interval.</summary>
    public double SnowDepthHighM { get; internal set; }

    /// <summary>The echoes of the snow's top and foot, where the look meets the ground squarely.</summary>
    public NadirRanges Nadir { get; } = new();

    /// <summary>Whether a reference corrected the gain.</summary>
    public bool HasDrift { get; internal set; }

    /// <summary>The largest change of a co-polar gain since calibration.</summary>
    public double DriftDb { get; internal set; }

    /// <summary>
    /// The σ⁰ that each range cell contributes, linear, in the primary polarisation over the span of all bands.
    /// </summary>
    public RangeProfile Profile { get; }

    /// <summary>Between boresight and the ground's normal.</summary>
    internal double LocalIncidenceRad { get; set; }

    /// <summary>Whether the mirror-like echo from straight below is part of σ⁰.</summary>
    internal bool IsSquare { get; set; }

    /// <summary>How much deeper the snow seems for each neper a radian that σ⁰ falls faster than was assumed.</summary>
    internal double DepthPerFall { get; set; }
}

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

    /// <summary>Whether <see cref="RangeM"/> was measured. If not, it follows from the height.</summary>
    public bool IsTracked { get; internal set; }

    /// <summary>To the surface, along boresight.</summary>
    public double RangeM { get; internal set; }

    /// <summary>The surface's height above the ground. Error can make it slightly negative over bare ground.</summary>
    public double SnowDepthM { get; internal set; }

    /// <summary>Whether a reference corrected the gain.</summary>
    public bool HasDrift { get; internal set; }

    /// <summary>The largest change of a co-polar gain since calibration.</summary>
    public double DriftDb { get; internal set; }

    /// <summary>
    /// The σ⁰ that each range cell contributes, linear, in the primary polarisation over the span of all bands.
    /// </summary>
    public RangeProfile Profile { get; }
}

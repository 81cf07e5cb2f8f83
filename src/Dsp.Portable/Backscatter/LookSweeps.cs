using SnowRadar.Dsp.Sweeps;

namespace SnowRadar.Dsp.Backscatter;

/// <summary>The sweeps of one look. The caller owns them and may refill them for the next look; they are only read.</summary>
/// <param name="spots">One sweep for each spot, in the order in which they were taken.</param>
public sealed class LookSweeps(Sweep[] spots)
{
    /// <summary>The largest incidence at which the ground can be measured.</summary>
    public const double MostIncidenceDeg = 85;

    /// <summary>One sweep for each spot.</summary>
    public Sweep[] Spots { get; } = spots;

    /// <summary>How many of <see cref="Spots"/> belong to this look.</summary>
    public int SpotCount { get; set; } = spots.Length;

    /// <summary>0 is nadir.</summary>
    public double IncidenceDeg { get; set; }

    /// <summary>A sweep of the empty sky. Without one, the mean of the spots is subtracted.</summary>
    public Sweep? Sky { get; set; }

    /// <summary>The loop or fixed reflector as it is now.</summary>
    public Sweep? Reference { get; set; }

    /// <summary>What the scan's other looks tell about this one. Null for a look that stands alone.</summary>
    public ScanAdvice? Advice { get; set; }

    /// <summary>The gate's near end, set by hand. 0 places it from the surface.</summary>
    public double GateStartM { get; set; }

    /// <summary>The gate's far end, set by hand. 0 places it from the surface.</summary>
    public double GateStopM { get; set; }
}

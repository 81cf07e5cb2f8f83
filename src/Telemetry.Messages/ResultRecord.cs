namespace SnowRadar.Telemetry.Messages;

/// <summary>One band of one look. A value that was not measured is null, and absent from JSON.</summary>
public sealed record ResultRecord : NodeRecord
{
    public string? Scan { get; init; }

    public string? Radar { get; init; }

    public required string Band { get; init; }

    /// <summary>The centre of the band.</summary>
    public required double FreqGhz { get; init; }
    public required double StartGhz { get; init; }
    public required double StopGhz { get; init; }

    /// <summary>As commanded; 0 is nadir.</summary>
    public required double IncidenceDeg { get; init; }

    /// <summary>By inclinometer.</summary>
    public double? MeasuredIncidenceDeg { get; init; }

    /// <summary>Along boresight to the surface.</summary>
    public double? RangeM { get; init; }
    public double? SnowDepthM { get; init; }

    public double? GateStartM { get; init; }
    public double? GateStopM { get; init; }

    public double? Sigma0VvDb { get; init; }
    public double? Sigma0HhDb { get; init; }
    public double? Sigma0VhDb { get; init; }
    public double? Sigma0HvDb { get; init; }

    // The 90% interval of each σ⁰.
    public double? Sigma0VvLowDb { get; init; }
    public double? Sigma0VvHighDb { get; init; }
    public double? Sigma0HhLowDb { get; init; }
    public double? Sigma0HhHighDb { get; init; }
    public double? Sigma0VhLowDb { get; init; }
    public double? Sigma0VhHighDb { get; init; }
    public double? Sigma0HvLowDb { get; init; }
    public double? Sigma0HvHighDb { get; init; }

    /// <summary>Independent samples of the speckle, estimated from the data.</summary>
    public double? Looks { get; init; }

    /// <summary>Sweeps that went into the result.</summary>
    public int? Spots { get; init; }

    public double? SnrVvDb { get; init; }
    public double? SnrHhDb { get; init; }
    public double? SnrVhDb { get; init; }
    public double? SnrHvDb { get; init; }

    /// <summary>The degree of correlation between hh and vv.</summary>
    public double? Alpha { get; init; }

    /// <summary>The phase of hh relative to vv.</summary>
    public double? ZetaDeg { get; init; }

    public double? CrossToCoDb { get; init; }

    /// <summary>The band's average, four rows of four, in modified Stokes form with σ⁰_vv = 4π·M11.</summary>
    public double[][]? Mueller { get; init; }

    // What a distant radar would see of the same snow.
    public double? Sigma0FarVvDb { get; init; }
    public double? Sigma0FarHhDb { get; init; }
    public double? Sigma0FarVhDb { get; init; }
    public double? Sigma0FarHvDb { get; init; }
    public double? ExtinctionPerM { get; init; }

    // From the two interface echoes of a nadir look.
    public double? SnowDensityKgM3 { get; init; }
    public double? SnowWaterEquivalentMm { get; init; }

    public double? LatitudeDeg { get; init; }
    public double? LongitudeDeg { get; init; }
    public string? SettingsHash { get; init; }
    public string? CalibrationHash { get; init; }
}

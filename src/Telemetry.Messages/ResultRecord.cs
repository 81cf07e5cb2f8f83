namespace SnowRadar.Telemetry.Messages;

/// <summary>One band of one look. A value that was not measured is null, and absent from JSON.</summary>
public sealed record ResultRecord : NodeRecord
{
    [Field("The scan that the look belongs to.")]
    public string? Scan { get; init; }

    [Field("The radar's name.")]
    public string? Radar { get; init; }

    [Field("The band's name.")]
    public required string Band { get; init; }

    [Field("GHz", "The centre of the band.", CfName = "radiation_frequency")]
    public required double FreqGhz { get; init; }

    [Field("GHz", "The lower edge of the band.")]
    public required double StartGhz { get; init; }

    [Field("GHz", "The upper edge of the band.")]
    public required double StopGhz { get; init; }

    [Field("°", "As commanded; 0 is nadir.", CfName = "angle_of_incidence")]
    public required double IncidenceDeg { get; init; }

    [Field("°", "The incidence by the inclinometer.")]
    public double? MeasuredIncidenceDeg { get; init; }

    [Field("m", "Along boresight to the surface.")]
    public double? RangeM { get; init; }

    [Field(
        "m",
        "The height of the snow's surface above the ground, vertically. Absent where the surface cannot be seen.",
        Name = "snow depth",
        CfName = "surface_snow_thickness",
        Averaging = Averaging.Mean,
        IsHeadline = true
    )]
    public double? SnowDepthM { get; init; }
    public double? SnowDepthLowM { get; init; }
    public double? SnowDepthHighM { get; init; }

    [Field("m", "The range at which the gate opens.")]
    public double? GateStartM { get; init; }

    [Field("m", "The range at which the gate closes.")]
    public double? GateStopM { get; init; }

    [Field(
        "dB",
        "σ⁰, with the noise subtracted. Its interval covers speckle, noise and the depth's error, but not the calibration's.",
        Name = "σ⁰",
        CfName = "surface_backwards_scattering_coefficient_of_radar_wave",
        Averaging = Averaging.MeanPower,
        IsHeadline = true
    )]
    public double? Sigma0VvDb { get; init; }
    public double? Sigma0HhDb { get; init; }
    public double? Sigma0VhDb { get; init; }
    public double? Sigma0HvDb { get; init; }
    public double? Sigma0VvLowDb { get; init; }
    public double? Sigma0VvHighDb { get; init; }
    public double? Sigma0HhLowDb { get; init; }
    public double? Sigma0HhHighDb { get; init; }
    public double? Sigma0VhLowDb { get; init; }
    public double? Sigma0VhHighDb { get; init; }
    public double? Sigma0HvLowDb { get; init; }
    public double? Sigma0HvHighDb { get; init; }

    [Field("Independent samples of the speckle, estimated from the data.")]
    public double? Looks { get; init; }

    [Field("Sweeps that went into the result.")]
    public int? Spots { get; init; }

    [Field("dB", "The ratio of signal to noise.")]
    public double? SnrVvDb { get; init; }
    public double? SnrHhDb { get; init; }
    public double? SnrVhDb { get; init; }
    public double? SnrHvDb { get; init; }

    [Field("The degree of correlation between hh and vv.", Name = "α", Averaging = Averaging.Mean)]
    public double? Alpha { get; init; }

    [Field("°", "The phase of hh relative to vv.", Name = "ζ", Averaging = Averaging.MeanAngle)]
    public double? ZetaDeg { get; init; }

    [Field("dB", "Cross-polar over co-polar power.")]
    public double? CrossToCoDb { get; init; }

    [Field("The band's average matrix, four rows of four, in modified Stokes form with σ⁰ vv = 4π·M11.")]
    public double[][]? Mueller { get; init; }

    [Field("dB", "σ⁰ as a distant radar would see the same snow.")]
    public double? Sigma0FarVvDb { get; init; }
    public double? Sigma0FarHhDb { get; init; }
    public double? Sigma0FarVhDb { get; init; }
    public double? Sigma0FarHvDb { get; init; }
    public double? Sigma0FarVvLowDb { get; init; }
    public double? Sigma0FarVvHighDb { get; init; }
    public double? Sigma0FarHhLowDb { get; init; }
    public double? Sigma0FarHhHighDb { get; init; }
    public double? Sigma0FarVhLowDb { get; init; }
    public double? Sigma0FarVhHighDb { get; init; }
    public double? Sigma0FarHvLowDb { get; init; }
    public double? Sigma0FarHvHighDb { get; init; }

    [Field(
        "dB",
        "The snow's part of σ⁰ from afar, where range tells it from the ground's.",
        Name = "σ⁰ of the snow",
        Averaging = Averaging.MeanPower
    )]
    public double? Sigma0SnowVvDb { get; init; }
    public double? Sigma0SnowHhDb { get; init; }
    public double? Sigma0SnowVhDb { get; init; }
    public double? Sigma0SnowHvDb { get; init; }

    [Field(
        "dB",
        "The ground's part of σ⁰ from afar, as seen through the snow.",
        Name = "σ⁰ of the ground",
        Averaging = Averaging.MeanPower
    )]
    public double? Sigma0GroundVvDb { get; init; }
    public double? Sigma0GroundHhDb { get; init; }
    public double? Sigma0GroundVhDb { get; init; }
    public double? Sigma0GroundHvDb { get; init; }

    [Field("1/m", "The decay of the echo with depth, where enough of it comes from the volume alone.")]
    public double? ExtinctionPerM { get; init; }

    [Field(
        "kg/m³",
        "The snow's density, from the two interface echoes of a nadir look.",
        Name = "density",
        CfName = "surface_snow_density",
        Averaging = Averaging.Mean
    )]
    public double? SnowDensityKgM3 { get; init; }

    [Field(
        "mm",
        "The snow's water equivalent: from the two echoes of a nadir look, or from the phase and a pit or a bare start.",
        Name = "water equivalent",
        CfName = "lwe_thickness_of_surface_snow_amount",
        Averaging = Averaging.Mean,
        IsHeadline = true
    )]
    public double? SnowWaterEquivalentMm { get; init; }
    public double? SnowWaterEquivalentLowMm { get; init; }
    public double? SnowWaterEquivalentHighMm { get; init; }

    [Field("How alike this look and the last good one are, from 0 to 1.", Name = "coherence", Averaging = Averaging.Mean)]
    public double? Coherence { get; init; }

    [Field(
        "mm",
        "The water equivalent gained since swe_since, from the phase.",
        Name = "water gained",
        Averaging = Averaging.Mean,
        IsHeadline = true
    )]
    public double? SweChangeMm { get; init; }
    public double? SweChangeLowMm { get; init; }
    public double? SweChangeHighMm { get; init; }

    [Field("The look from which swe_change_mm is counted.")]
    public DateTimeOffset? SweSince { get; init; }

    [Field(
        "mm",
        "The water equivalent gained in the last 24 hours, from the phase. Absent if the chain had no good look about then.",
        Name = "change in 24 hours",
        Averaging = Averaging.Mean
    )]
    public double? SweDayChangeMm { get; init; }
    public double? SweDayChangeLowMm { get; init; }
    public double? SweDayChangeHighMm { get; init; }

    [Field("°", "North of the equator.", CfName = "latitude")]
    public double? LatitudeDeg { get; init; }

    [Field("°", "East of Greenwich.", CfName = "longitude")]
    public double? LongitudeDeg { get; init; }

    [Field("When reprocess published it, in place of the look's earlier results.")]
    public DateTimeOffset? Revised { get; init; }

    [Field("Names the settings that it was processed with.")]
    public string? SettingsHash { get; init; }

    [Field("Names the calibration that it was processed with.")]
    public string? CalibrationHash { get; init; }

    [Field("dB", "What the calibration may add to every σ⁰, up or down, at 90%. The intervals leave it out.")]
    public double? CalibrationErrorDb { get; init; }

    [Field("Says unknown where the calibration was not checked, and so has no calibration_error_db.")]
    public string? CalibrationError { get; init; }

    [Field("The version of snowradar that computed it.")]
    public string? Software { get; init; }

    /// <summary>False only for another instrument's table that names its band but not the frequency, which is then 0.</summary>
    public bool HasFrequency() => FreqGhz != 0;
}

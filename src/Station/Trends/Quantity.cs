using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>How several values become one.</summary>
internal enum Rule
{
    Mean,
    MeanPower,
    MeanAngle,
    Least,
    Greatest,
}

/// <summary>A number that is charted over time.</summary>
internal sealed record Quantity(string Key, Rule Rule, Func<NodeRecord, double?> Read)
{
    /// <summary>Stored roll-ups name a quantity by its place here, so add only at the end.</summary>
    public static IReadOnlyList<Quantity> All { get; } =
    [
        OfResult("sigma0_vv_db", Rule.MeanPower, result => result.Sigma0VvDb),
        OfResult("sigma0_vv_low_db", Rule.Least, result => result.Sigma0VvLowDb),
        OfResult("sigma0_vv_high_db", Rule.Greatest, result => result.Sigma0VvHighDb),
        OfResult("sigma0_hh_db", Rule.MeanPower, result => result.Sigma0HhDb),
        OfResult("sigma0_hh_low_db", Rule.Least, result => result.Sigma0HhLowDb),
        OfResult("sigma0_hh_high_db", Rule.Greatest, result => result.Sigma0HhHighDb),
        OfResult("sigma0_vh_db", Rule.MeanPower, result => result.Sigma0VhDb),
        OfResult("sigma0_vh_low_db", Rule.Least, result => result.Sigma0VhLowDb),
        OfResult("sigma0_vh_high_db", Rule.Greatest, result => result.Sigma0VhHighDb),
        OfResult("sigma0_hv_db", Rule.MeanPower, result => result.Sigma0HvDb),
        OfResult("sigma0_hv_low_db", Rule.Least, result => result.Sigma0HvLowDb),
        OfResult("sigma0_hv_high_db", Rule.Greatest, result => result.Sigma0HvHighDb),
        OfResult("alpha", Rule.Mean, result => result.Alpha),
        OfResult("zeta_deg", Rule.MeanAngle, result => result.ZetaDeg),
        OfResult("snow_depth_m", Rule.Mean, result => result.SnowDepthM),
        OfResult("snow_density_kg_m3", Rule.Mean, result => result.SnowDensityKgM3),
        OfResult("snow_water_equivalent_mm", Rule.Mean, result => result.SnowWaterEquivalentMm),
        new("range_m", Rule.Mean, record => (record as ProfileRecord)?.RangeM),
        OfHealth("supply_v", Rule.Least, health => health.SupplyV),
        OfHealth("enclosure_temperature_c", Rule.Mean, health => health.EnclosureTemperatureC),
        OfHealth("enclosure_humidity_percent", Rule.Mean, health => health.EnclosureHumidityPercent),
        OfHealth("cpu_temperature_c", Rule.Mean, health => health.CpuTemperatureC),
        OfHealth("disk_free_bytes", Rule.Least, health => health.DiskFreeBytes),
        OfHealth("backlog", Rule.Greatest, health => health.Backlog),
        OfHealth("calibration_drift_db", Rule.Mean, health => health.CalibrationDriftDb),
    ];

    private static Quantity OfResult(string key, Rule rule, Func<ResultRecord, double?> read) =>
        new(key, rule, record => record is ResultRecord result ? read(result) : null);

    private static Quantity OfHealth(string key, Rule rule, Func<HealthRecord, double?> read) =>
        new(key, rule, record => record is HealthRecord health ? read(health) : null);
}

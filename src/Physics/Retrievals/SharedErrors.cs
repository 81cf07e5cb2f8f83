namespace SnowRadar.Physics.Retrievals;

/// <summary>Errors that the observations share, so that no number of them averages these away.</summary>
/// <param name="ModelDb">How far the model is from real scenes, as a standard deviation. It is mostly one offset, and partly a
/// trend with frequency, angle and polarisation.</param>
/// <param name="CalibrationDb">The standard deviation of each radar band's gain.</param>
public sealed record SharedErrors(double ModelDb, double CalibrationDb = SharedErrors.UsualCalibrationDb)
{
    /// <summary>Assumed of a careful calibration on a sphere.</summary>
    public const double UsualCalibrationDb = 0.5;

    /// <summary>For data that were made by the model itself.</summary>
    public static SharedErrors None { get; } = new(0, 0);

    /// <summary>For the IEM on a natural surface. This figure is assumed.</summary>
    public static SharedErrors Surface { get; } = new(1);

    /// <summary>For Rayleigh grains: their distance from SMRT.</summary>
    public static SharedErrors Volume { get; } = new(3.9);

    /// <summary>For the layered model, with what a pit misses of the snow in the beam.</summary>
    public static SharedErrors Snowpack { get; } = new(1);

    /// <summary>How far the model is from real scenes.</summary>
    public double ModelDb { get; } = Require.Between(ModelDb, 0, 20, "modelErrorDb");

    /// <summary>The standard deviation of each radar band's gain.</summary>
    public double CalibrationDb { get; } = Require.Between(CalibrationDb, 0, 20, "calibrationErrorDb");
}

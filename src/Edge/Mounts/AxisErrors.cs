using System.Text.Json.Serialization;

namespace SnowRadar.Edge.Mounts;

/// <summary>What an accelerometer's X and Z axes read, in g.</summary>
internal readonly record struct Gravity(double X, double Z);

/// <summary>Each axis of an accelerometer reads its offset plus its gain times the truth.</summary>
public sealed record AxisErrors(
    [property: JsonPropertyName("offset_x_g")] double OffsetXG,
    [property: JsonPropertyName("offset_z_g")] double OffsetZG,
    double GainX,
    double GainZ
)
{
    internal static AxisErrors None { get; } = new(0, 0, 1, 1);

    /// <summary>Several times what the makers allow. Beyond it the fault is not the chip's.</summary>
    internal bool IsPlausible => new[] { OffsetXG, OffsetZG, GainX - 1, GainZ - 1 }.All(error => Math.Abs(error) < 0.25);

    /// <summary>About the Y axis, and 0 with Z up.</summary>
    internal double AngleDeg(Gravity read) => double.RadiansToDegrees(Math.Atan2(Correct(read).X, Correct(read).Z));

    /// <summary>1 if these errors are the chip's.</summary>
    internal double StrengthG(Gravity read) => double.Hypot(Correct(read).X, Correct(read).Z);

    private Gravity Correct(Gravity read) => new((read.X - OffsetXG) / GainX, (read.Z - OffsetZG) / GainZ);
}

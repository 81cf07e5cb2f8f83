using System.Text.Json.Serialization;
using SnowRadar.Dsp.Calibration;
using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Processing;

public enum TargetShape
{
    Sphere,
    Trihedral,
    Plate,
}

/// <param name="Shape">The kind of target.</param>
/// <param name="SizeM">A sphere's diameter, a trihedral's inner edge, or the side of a square with the plate's area.</param>
/// <param name="RangeM">To a sphere's centre, a trihedral's apex or a plate's face.</param>
public sealed record TargetSettings(TargetShape Shape, double SizeM, double RangeM)
{
    private const double SmallestM = 0.001,
        LargestM = 5;

    /// <summary>The range as it was in the settings, where a survey has put <see cref="RangeM"/> in its place.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? EnteredRangeM { get; init; }

    internal string Name => Shape.ToString().ToLowerInvariant();

    public static TargetSettings Read(SettingsTable table)
    {
        TargetShape shape = table.Choice<TargetShape>("target");
        double sizeM =
            shape == TargetShape.Plate && !table.Has("side_m")
                ? Math.Sqrt(
                    table.Has("diameter_m")
                        ? Math.PI / 4 * Math.Pow(table.Number("diameter_m", SmallestM, LargestM, "m"), 2)
                        : table.Number("area_m2", SmallestM * SmallestM, LargestM * LargestM, "m²")
                )
                : table.Number(SizeKey(shape), SmallestM, LargestM, "m");
        double rangeM = table.Number("range_m", 0.1, 1000, "m");
        return rangeM > sizeM
            ? new TargetSettings(shape, sizeM, rangeM)
            : throw table.Error("range_m", "the target is larger than its range.");
    }

    /// <summary>How this stored target differs from the one in the settings, or null if it does not.</summary>
    public string? FindMismatch(TargetSettings? configured) =>
        configured is null || CorrectedTo(configured) == this
            ? null
            : $"its calibration was stored as {Describe()}, but the settings say {configured.Describe()}.";

    /// <summary>The target of the settings, but for a range that this one's survey has already measured.</summary>
    public TargetSettings CorrectedTo(TargetSettings configured) =>
        configured.RangeM == EnteredRangeM || configured.RangeM == RangeM
            ? configured with
            {
                RangeM = RangeM,
                EnteredRangeM = EnteredRangeM,
            }
            : configured;

    public void Write(TomlWriter toml) => toml.Set("target", Name).Set(SizeKey(Shape), SizeM).Set("range_m", RangeM);

    public CalibrationTarget Create() =>
        Shape switch
        {
            TargetShape.Sphere => new ConductingSphere(SizeM),
            TargetShape.Trihedral => new Trihedral(SizeM),
            _ => new FlatPlate(SizeM * SizeM),
        };

    private string Describe() => FormattableString.Invariant($"a {SizeM} m {Name} at {RangeM} m");

    private static string SizeKey(TargetShape shape) =>
        shape switch
        {
            TargetShape.Sphere => "diameter_m",
            TargetShape.Trihedral => "edge_m",
            _ => "side_m",
        };
}

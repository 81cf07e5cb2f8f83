using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation;

/// <summary>The <c>[bench]</c> of a node's settings, which puts an emulator behind every device.</summary>
/// <param name="Seed">With null, the ground differs from one data folder to the next, and the noise from run to run.</param>
public sealed record BenchSettings(Snow Snow, int? Seed)
{
    public TargetFaults TargetFaults { get; init; } = new();

    /// <returns>Null if the settings have no such table.</returns>
    public static BenchSettings? Read(SettingsTable root, NodeSettings node)
    {
        SettingsTable bench = root.Table("bench");
        var usual = new Snow();
        Snow snow = usual with
        {
            DepthM = bench.Number(
                "snow_depth_m",
                0,
                node.Radars[0].Processing.HeightM / 2,
                "m",
                Math.Min(usual.DepthM, node.Radars[0].Processing.HeightM / 4)
            ),
            Sigma0Db = bench.Number("sigma0_db", -60, 20, "dB", usual.Sigma0Db),
        };
        var faults = new TargetFaults
        {
            OffDeg = bench.Number("target_off_deg", 0, 45, "degrees", 0),
            RangeRatio = bench.Number("target_range_ratio", 0.5, 2, fallback: 1),
            SupportDbsm = bench.OptionalNumber("support_dbsm", -80, 10, "dBsm"),
        };
        return root.Has("bench")
            ? new BenchSettings(snow, bench.OptionalWholeNumber("seed", 0, int.MaxValue)) { TargetFaults = faults }
            : null;
    }
}

using SnowRadar.Edge.Hosting;
using SnowRadar.Formats.Settings;
using SnowRadar.Simulation.Scenes;

namespace SnowRadar.Simulation;

/// <summary>The <c>[bench]</c> of a node's settings, which puts an emulator behind every device.</summary>
/// <param name="Seed">Null differs from run to run.</param>
public sealed record BenchSettings(Snow Snow, int? Seed)
{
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
        return root.Has("bench") ? new BenchSettings(snow, bench.OptionalWholeNumber("seed", 0, int.MaxValue)) : null;
    }
}

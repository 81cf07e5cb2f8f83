using System.IO.Hashing;
using System.Text;
using SnowRadar.Edge.Archive;

namespace SnowRadar.Cli.Nodes;

/// <summary>
/// A restarted bench must find the same ground, or it passes for wet snow, and other noise, or its sweeps pass for stale ones.
/// </summary>
internal static class BenchSeeds
{
    /// <param name="chosen">Gives the same sweeps again, from a data folder in the same state.</param>
    public static (int Ground, int Noise) For(string dataFolder, int? chosen) =>
        chosen is { } seed
            ? (seed, unchecked(seed + (int)ArchivedBytes(dataFolder)))
            : (HashOf(dataFolder), Random.Shared.Next());

    private static long ArchivedBytes(string dataFolder) =>
        RealDisk.Instance.List(ArchiveSettings.FolderIn(dataFolder)).Sum(file => file.Bytes);

    private static int HashOf(string folder) =>
        (int)(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))) >> 1);
}

using SnowRadar.Edge.Archive;

namespace SnowRadar.Cli.Sources;

internal static class CampaignFolder
{
    /// <summary>A folder stands for its campaign.toml, unless it is a node's data folder. Any other path stands for itself.</summary>
    /// <param name="warn">Told of the further campaigns that an export or a fetch has put beside it.</param>
    public static string Resolve(string path, Action<string> warn)
    {
        string campaign = Path.Combine(path, "campaign.toml");
        if (!File.Exists(campaign) || Directory.Exists(ArchiveSettings.FolderIn(path)))
            return path;
        string[] others =
        [
            .. new DirectoryInfo(path).GetFiles("campaign-*.toml").Select(file => file.Name).Order(StringComparer.Ordinal),
        ];
        if (others.Length > 0)
            warn(
                $"Only campaign.toml is read. Name each of the folder's others in a run of its own: {string.Join(", ", others)}."
            );
        return campaign;
    }
}

namespace SnowRadar.Cli.Sources;

internal static class CampaignFolder
{
    /// <summary>A folder stands for its campaign.toml, unless it is a node's data folder. Any other path stands for itself.</summary>
    public static string Resolve(string path) =>
        Path.Combine(path, "campaign.toml") is var campaign
        && File.Exists(campaign)
        && !Directory.Exists(Path.Combine(path, "archive"))
            ? campaign
            : path;
}

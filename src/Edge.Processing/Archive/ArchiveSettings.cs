using SnowRadar.Formats.Settings;

namespace SnowRadar.Edge.Archive;

/// <param name="QuotaBytes">The most that the archive may hold.</param>
/// <param name="KeepFreeBytes">With less than this free on its disk, new files replace the oldest.</param>
public sealed record ArchiveSettings(long QuotaBytes = 16_000_000_000, long KeepFreeBytes = 500_000_000)
{
    public static string FolderIn(string dataFolder) => Path.Combine(dataFolder, "archive");

    internal static ArchiveSettings Read(SettingsTable table) =>
        new(
            (long)(1e6 * table.Number("quota_mb", 1, 1e8, "MB", new ArchiveSettings().QuotaBytes / 1e6)),
            (long)(1e6 * table.Number("keep_free_mb", 0, 1e8, "MB", new ArchiveSettings().KeepFreeBytes / 1e6))
        );
}

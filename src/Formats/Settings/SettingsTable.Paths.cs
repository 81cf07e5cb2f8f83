using SnowRadar.Formats.Files;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

// Paths are relative to the settings file, and come back in full.
public sealed partial class SettingsTable
{
    private string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(File)) ?? File;

    /// <summary>A file or folder that need not exist yet.</summary>
    public string Path(string key, string? fallback = null) =>
        OptionalPath(key) ?? FilePattern.Resolve(fallback ?? throw Missing(key, "a path in quotes"), Folder);

    public string? OptionalPath(string key) =>
        Find(key) is { } setting ? FilePattern.Resolve(ToPath(key, setting), Folder) : null;

    public string ExistingFile(string key) => OptionalExistingFile(key) ?? throw Missing(key, "a file name in quotes");

    public string? OptionalExistingFile(string key)
    {
        string? path = OptionalPath(key);
        return path is null || System.IO.File.Exists(path) ? path : throw Error(key, $"there is no file {path}.");
    }

    /// <summary>The files that one pattern or a list of them matches: at least one each, and none twice.</summary>
    public IReadOnlyList<string> Files(string key)
    {
        List<string> files = [];
        foreach (Setting item in Items(key))
        {
            string pattern = ToPath(key, item);
            List<string> matches = FilePattern.Expand(pattern, Folder);
            if (matches.Count == 0)
                throw new InputException(
                    $"{FullName(key)}: no file matches {Wording.Quoted(pattern)} in {Folder}.",
                    File,
                    item.Line
                );
            files.AddRange(matches);
        }
        return files.Count > 0
            ? [.. files.Distinct()]
            : throw Missing(key, "a pattern such as \"i20/*.s2p\", or a list of files");
    }

    private string ToPath(string key, Setting setting)
    {
        string path = ToText(key, setting);

        // In "data\new\test.s2p" TOML sees a line feed and a tab. No path holds those, so the backslashes were meant.
        if (path.Any(char.IsControl))
            path = setting.Written!.Trim('"', '\'');
        return string.IsNullOrWhiteSpace(path) || path.Any(char.IsControl) ? throw Wrong(key, setting, "a path") : path;
    }
}

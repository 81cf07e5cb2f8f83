using System.Globalization;
using System.Text;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

/// <summary>Opens the TOML files that describe a campaign, a node or a station.</summary>
public static class SettingsFile
{
    /// <summary>The newest value of the optional top-level <c>version</c> key that this program understands.</summary>
    public const int Version = 1;

    private const int MaxMegabytes = 4;

    /// <summary>An empty file is refused: it is what a failed copy leaves, and the defaults would hide that.</summary>
    public static SettingsTable Read(string path)
    {
        string text = ReadText(path);
        return string.IsNullOrWhiteSpace(text) ? throw new InputException("the file is empty.", path) : Parse(text, path);
    }

    /// <summary>The file's text, decoded, for those who keep a copy of it.</summary>
    public static string ReadText(string path) => TextFile.ReadText(path, MaxMegabytes);

    /// <param name="path">Names the text in errors, and anchors its relative paths. Need not exist.</param>
    public static SettingsTable Parse(string text, string path)
    {
        SettingsTable root = TomlTree.Build(TomlHabits.Straighten(text.Replace("\r\n", "\n"), path), path);
        int version = root.WholeNumber("version", 1, int.MaxValue, fallback: Version);
        return version <= Version
            ? root
            : throw root.Error(
                "version",
                $"the file is of version {version}, and this snowradar reads up to {Version}. Update snowradar."
            );
    }

    /// <summary>Any text as a TOML string, quotes included.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            if (letter is '"' or '\\')
                quoted.Append('\\').Append(letter);
            else if (char.IsControl(letter))
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}");
            else
                quoted.Append(letter);
        }
        return quoted.Append('"').ToString();
    }
}

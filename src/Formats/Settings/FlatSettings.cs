using System.Globalization;
using System.Text;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

/// <summary>A table's values by their dotted names, which is the form in which two files are compared and merged.</summary>
internal static class FlatSettings
{
    /// <summary>Names are in lower case. A list is one value, and so is an empty table.</summary>
    /// <param name="lists">Dotted names of tables that stand for a list of one.</param>
    public static IEnumerable<(string Name, Setting Value)> Flatten(SettingsTable table, string[] lists, string prefix = "")
    {
        foreach ((string key, Setting setting) in table.Entries)
        {
            string name = prefix + key.ToLowerInvariant();
            if (setting.Value is SettingsTable && lists.Contains(name))
            {
                yield return (name, new Setting(new List<Setting> { setting }, setting.Line));
            }
            else if (setting.Value is SettingsTable { Keys.Count: > 0 } child)
            {
                foreach ((string, Setting) inner in Flatten(child, lists, $"{name}."))
                    yield return inner;
            }
            else
            {
                yield return (name, setting);
            }
        }
    }

    /// <summary>Puts a value under its dotted name, and makes the tables on the way.</summary>
    public static void Put(SettingsTable table, string name, Setting value)
    {
        string[] keys = name.Split('.');
        bool isTable = value.Value is SettingsTable;
        foreach (string key in isTable ? keys : keys[..^1])
        {
            table.Entries.TryAdd(key, new Setting(table.NewChild(key, null), 0));
            table =
                table.Entries[key].Value as SettingsTable
                ?? throw new InputException($"{Wording.Quoted(key)} takes a value, and is not a table.", table.File, value.Line);
        }
        if (!isTable)
            table.Entries[keys[^1]] = value;
    }

    /// <summary>The same for equal values, however they were typed.</summary>
    public static string ToText(Setting setting) =>
        setting.Value switch
        {
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            bool truth => truth ? "true" : "false",
            List<Setting> items => $"[{string.Join(", ", items.Select(ToText))}]",
            SettingsTable table => $"{{ {string.Join(", ", Pairs(table).Order(StringComparer.Ordinal))} }}",
            var text => SettingsFile.Quote((string)text),
        };

    /// <summary>For tables whose keys need no quotes.</summary>
    public static string ToToml(SettingsTable root)
    {
        var toml = new StringBuilder();
        Write(root, "");
        return toml.ToString().TrimStart();

        void Write(SettingsTable table, string prefix)
        {
            foreach ((string key, Setting setting) in table.Entries.Where(entry => !IsSection(entry.Value)))
                toml.Append(Pair(key, setting)).Append('\n');
            foreach ((string key, Setting setting) in table.Entries.Where(entry => IsSection(entry.Value)))
            {
                foreach (Setting item in setting.Value as List<Setting> ?? [setting])
                {
                    toml.Append(setting.Value is SettingsTable ? $"\n[{prefix}{key}]\n" : $"\n[[{prefix}{key}]]\n");
                    Write((SettingsTable)item.Value, $"{prefix}{key}.");
                }
            }
        }
    }

    private static bool IsSection(Setting setting) =>
        setting.Value is SettingsTable
        || (setting.Value is List<Setting> { Count: > 0 } items && items.TrueForAll(item => item.Value is SettingsTable));

    private static IEnumerable<string> Pairs(SettingsTable table) => table.Entries.Select(entry => Pair(entry.Key, entry.Value));

    private static string Pair(string key, Setting setting) => $"{key.ToLowerInvariant()} = {ToText(setting)}";
}

using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

/// <summary>
/// One table of a settings file. Keys match in any letter case. A getter with no fallback makes its key required.
/// Every key that is asked for is noted, so that <see cref="RejectUnknownKeys"/> can refuse the rest.
/// </summary>
public sealed partial class SettingsTable
{
    private readonly int? _line;
    private readonly HashSet<string> _asked = new(StringComparer.OrdinalIgnoreCase);

    internal SettingsTable(string file, string name, int? line) => (File, Name, _line) = (file, name, line);

    public string File { get; }

    /// <summary>The keys that are present, in the file's order.</summary>
    public IReadOnlyList<string> Keys => Entries.Keys;

    /// <summary>Dotted, such as "radar.antenna". Empty at the top level.</summary>
    internal string Name { get; }

    internal OrderedDictionary<string, Setting> Entries { get; } = new(StringComparer.OrdinalIgnoreCase);

    private string Place => Name.Length == 0 ? "at the top level" : $"in [{Name}]";

    /// <summary>Does not count as reading the key.</summary>
    public bool Has(string key) => Entries.ContainsKey(key);

    public bool IsList(string key) => Entries.GetValueOrDefault(key)?.Value is List<Setting>;

    /// <returns>An empty table if the key is absent.</returns>
    public SettingsTable Table(string key) =>
        Tables(key) switch
        {
            [] => NewChild(key, _line),
            [SettingsTable only] => only,
            [_, SettingsTable second, ..] => throw second.Error($"there can be only one [{second.Name}]."),
        };

    /// <summary>Every <c>[[key]]</c>, or the one <c>[key]</c>, or none.</summary>
    public IReadOnlyList<SettingsTable> Tables(string key) =>
        [
            .. Items(key)
                .Select(item =>
                    item.Value as SettingsTable ?? throw Wrong(key, item, $"a section that starts with [{FullName(key)}]")
                ),
        ];

    /// <summary>An error at the line of <paramref name="key"/>, or of this table if the key is absent.</summary>
    public InputException Error(string key, string cause) =>
        new(
            cause.Contains(key, StringComparison.Ordinal) ? cause : $"{FullName(key)}: {cause}",
            File,
            Entries.GetValueOrDefault(key)?.Line ?? _line
        );

    /// <summary>An error at the line of this table.</summary>
    public InputException Error(string cause) => new(cause, File, _line);

    /// <summary>Refuses the first key, here or in any table below, that nothing has asked for. Call it last.</summary>
    public void RejectUnknownKeys()
    {
        foreach ((string key, Setting setting) in Entries)
        {
            if (!_asked.Contains(key))
            {
                string advice =
                    Wording.Nearest(key, _asked) is { } nearest ? $"Did you mean '{nearest}'?"
                    : _asked.Count > 0 ? $"Known here: {string.Join(", ", _asked.Order(StringComparer.Ordinal))}."
                    : "Remove it.";
                throw new InputException($"unknown key {Wording.Quoted(key)} {Place}. {advice}", File, setting.Line);
            }
            foreach (Setting item in ItemsOf(setting))
                (item.Value as SettingsTable)?.RejectUnknownKeys();
        }
    }

    internal SettingsTable NewChild(string key, int? line) => new(File, FullName(key), line);

    private string FullName(string key) => Name.Length == 0 ? key : $"{Name}.{key}";

    private Setting? Find(string key)
    {
        _asked.Add(key);
        return Entries.GetValueOrDefault(key);
    }

    private List<Setting> Items(string key) => Find(key) is { } setting ? ItemsOf(setting) : [];

    private static List<Setting> ItemsOf(Setting setting) => setting.Value as List<Setting> ?? [setting];

    private InputException Missing(string key, string expected)
    {
        // A misspelt key shows first as a missing one.
        string? slip = Wording.Nearest(key, Keys.Where(present => !_asked.Contains(present)));
        return slip is null
            ? Error($"'{key}' is missing {Place}. It must be {expected}.")
            : new InputException(
                $"'{key}' is missing {Place}. Is {Wording.Quoted(slip)} meant to be '{key}'?",
                File,
                Entries[slip].Line
            );
    }

    private InputException Wrong(string key, Setting setting, string expected)
    {
        string found = setting.Value switch
        {
            SettingsTable => "a table",
            List<Setting> => "a list",
            string text => Wording.Quoted(text),
            _ => setting.Written!,
        };
        return new InputException($"{FullName(key)} must be {expected}, not {found}.", File, setting.Line);
    }
}

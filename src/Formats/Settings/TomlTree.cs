using SnowRadar.Formats.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace SnowRadar.Formats.Settings;

/// <summary>Turns Tomlyn's syntax tree into tables that remember their lines and ignore letter case.</summary>
internal static class TomlTree
{
    public static SettingsTable Build(string toml, string path)
    {
        DocumentSyntax document = SyntaxParser.Parse(toml, path, validate: false);
        if (document.Diagnostics.FirstOrDefault(each => each.Kind == DiagnosticMessageKind.Error) is { } mistake)
            throw SyntaxError(mistake, toml, path);

        var root = new SettingsTable(path, name: "", line: null);
        AddAll(root, document.KeyValues);
        var headed = new HashSet<SettingsTable>();
        foreach (TableSyntaxBase section in document.Tables)
        {
            int line = LineOf(section.Name!);
            string[] names = Names(section.Name!, path);
            SettingsTable parent = Descend(root, names[..^1], line);
            SettingsTable table = section is TableArraySyntax ? Append(parent, names[^1], line) : Child(parent, names[^1], line);
            if (!headed.Add(table))
                throw new InputException(
                    $"[{table.Name}] appears twice. Merge the two, or write [[{table.Name}]] for a list.",
                    path,
                    line
                );
            AddAll(table, section.Items);
        }
        return root;
    }

    private static InputException SyntaxError(DiagnosticMessage mistake, string toml, string path)
    {
        string[] lines = toml.Split('\n');
        int index = mistake.Span.Start.Line is >= 0 and int line && line < lines.Length ? line : lines.Length - 1;
        while (index > 0 && string.IsNullOrWhiteSpace(lines[index]))
            index--;
        return new InputException(
            $"{Wording.Quoted(lines[index].Trim())} is not valid TOML. Write key = value, with text in quotes, numbers without "
                + "units and lists in [brackets]; start a comment with #.",
            path,
            index + 1
        );
    }

    private static void AddAll(SettingsTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            int line = LineOf(pair.Key!);
            string[] names = Names(pair.Key!, table.File);
            SettingsTable owner = Descend(table, names[..^1], line);
            if (!owner.Entries.TryAdd(names[^1], Convert(pair.Value, owner, names[^1], line)))
                throw Repeated(owner, names[^1], line);
        }
    }

    private static Setting Convert(ValueSyntax? value, SettingsTable owner, string key, int line)
    {
        switch (value)
        {
            case StringValueSyntax text:
                return new Setting(text.Value ?? "", line, text.Token!.Text);
            case IntegerValueSyntax whole:
                return new Setting((double)whole.Value, line, whole.Token!.Text);
            case FloatValueSyntax number:
                return new Setting(number.Value, line, number.Token!.Text);
            case BooleanValueSyntax truth:
                return new Setting(truth.Value, line, truth.Token!.Text);
            // Kept as text, because Tomlyn reads a time without a zone as this machine's local time.
            case DateTimeValueSyntax time:
                return new Setting(time.Token!.Text!, line, time.Token.Text);
            case ArraySyntax list:
                return new Setting(list.Items.Select(item => Convert(item.Value, owner, key, LineOf(item))).ToList(), line);
            case InlineTableSyntax inline:
                SettingsTable table = owner.NewChild(key, line);
                AddAll(table, inline.Items.Select(item => item.KeyValue!));
                return new Setting(table, line);
            default:
                throw new InputException($"{Wording.Quoted(key)} has no value.", owner.File, line);
        }
    }

    /// <summary>A name that is a list of tables stands for the latest of them.</summary>
    private static SettingsTable Descend(SettingsTable table, string[] names, int line)
    {
        foreach (string name in names)
        {
            table = table.Entries.GetValueOrDefault(name)?.Value is List<Setting> and [.., { Value: SettingsTable latest }]
                ? latest
                : Child(table, name, line);
        }
        return table;
    }

    private static SettingsTable Child(SettingsTable parent, string name, int line)
    {
        parent.Entries.TryAdd(name, new Setting(parent.NewChild(name, line), line));
        return parent.Entries[name].Value as SettingsTable ?? throw Repeated(parent, name, line);
    }

    private static SettingsTable Append(SettingsTable parent, string name, int line)
    {
        parent.Entries.TryAdd(name, new Setting(new List<Setting>(), line));
        List<Setting> list = parent.Entries[name].Value as List<Setting> ?? throw Repeated(parent, name, line);
        SettingsTable table = parent.NewChild(name, line);
        list.Add(new Setting(table, line));
        return table;
    }

    private static InputException Repeated(SettingsTable table, string key, int line) =>
        new($"{Wording.Quoted(key)} is already set on line {table.Entries[key].Line}. Keep one of the two.", table.File, line);

    private static string[] Names(KeySyntax key, string path) =>
        key.DotKeys.ChildrenCount < TomlHabits.MaxDepth
            ? [NameOf(key.Key), .. key.DotKeys.Select(part => NameOf(part.Key))]
            : throw new InputException($"tables are nested more than {TomlHabits.MaxDepth} deep.", path, LineOf(key));

    private static string NameOf(BareKeyOrStringValueSyntax? name) =>
        (name is BareKeySyntax bare ? bare.Key?.Text : (name as StringValueSyntax)?.Value) ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}

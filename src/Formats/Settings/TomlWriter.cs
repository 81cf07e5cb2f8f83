using System.Globalization;
using System.Text;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

/// <summary>Writes settings so that <see cref="SettingsFile"/> reads the same values back. A null value is left out.</summary>
public sealed class TomlWriter
{
    private readonly StringBuilder _text = new();

    public TomlWriter Table(string name) => Line($"\n[{name}]");

    /// <summary>Starts one more <c>[[name]]</c>.</summary>
    public TomlWriter Item(string name) => Line($"\n[[{name}]]");

    public TomlWriter Set(string key, string? text) => text is null ? this : Line($"{key} = {SettingsFile.Quote(text)}");

    public TomlWriter Set(string key, double? number) => number is { } value ? Line($"{key} = {Number(value)}") : this;

    public TomlWriter Set(string key, bool truth) => Line($"{key} = {(truth ? "true" : "false")}");

    public TomlWriter Set(string key, DateTimeOffset? time) => Set(key, time is { } value ? TimeText.Format(value) : null);

    public TomlWriter Set(string key, IReadOnlyList<string> texts) =>
        texts.Count == 0 ? this : Line($"{key} = [{string.Join(", ", texts.Select(SettingsFile.Quote))}]");

    public TomlWriter Set(string key, IReadOnlyList<double[]> rows) =>
        rows.Count == 0
            ? this
            : Line($"{key} = [{string.Join(", ", rows.Select(row => $"[{string.Join(", ", row.Select(Number))}]"))}]");

    public override string ToString() => _text.ToString();

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private TomlWriter Line(string line)
    {
        _text.Append(line).Append('\n');
        return this;
    }
}

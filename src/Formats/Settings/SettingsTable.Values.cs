using System.Text.Json;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Settings;

// Numbers, text, choices and times. Ranges include both ends.
public sealed partial class SettingsTable
{
    public double Number(string key, double min, double max, string unit = "", double? fallback = null) =>
        OptionalNumber(key, min, max, unit) ?? fallback ?? throw Missing(key, Range("a number", min, max, unit));

    public double? OptionalNumber(string key, double min, double max, string unit = "") =>
        Find(key) is { } setting ? ToNumber(key, setting, min, max, unit) : null;

    public int WholeNumber(string key, int min, int max, string unit = "", int? fallback = null) =>
        OptionalWholeNumber(key, min, max, unit) ?? fallback ?? throw Missing(key, Range("a whole number", min, max, unit));

    public int? OptionalWholeNumber(string key, int min, int max, string unit = "") =>
        Find(key) switch
        {
            null => null,
            { Value: double value } when double.IsInteger(value) && value >= min && value <= max => (int)value,
            var other => throw WrongNumber(key, other, Range("a whole number", min, max, unit)),
        };

    /// <summary>One number or a list of them. Empty if the key is absent.</summary>
    public IReadOnlyList<double> Numbers(string key, double min, double max, string unit = "") =>
        [.. Items(key).Select(item => ToNumber(key, item, min, max, unit))];

    /// <summary>A list of rows, such as <c>[[15.25, 2.55], [15.75, 2.45]]</c>. Empty if the key is absent.</summary>
    public IReadOnlyList<double[]> NumberRows(string key, int columns) =>
        [
            .. Items(key)
                .Select(row =>
                    row.Value is List<Setting> cells && cells.Count == columns
                        ? cells.Select(cell => ToNumber(key, cell, double.MinValue, double.MaxValue, "")).ToArray()
                        : throw new InputException(
                            $"{FullName(key)} must be a list of rows, "
                                + $"each with {columns} numbers in [brackets] and points for decimals.",
                            File,
                            row.Line
                        )
                ),
        ];

    public bool Boolean(string key, bool fallback) =>
        Find(key) switch
        {
            null => fallback,
            { Value: bool value } => value,
            var other => throw Wrong(key, other, "true or false, without quotes"),
        };

    public string Text(string key, string? fallback = null) =>
        OptionalText(key) ?? fallback ?? throw Missing(key, "text in quotes");

    public string? OptionalText(string key) => Find(key) is { } setting ? ToText(key, setting) : null;

    /// <returns>The choice as <paramref name="choices"/> spells it. Letter case, hyphens and underscores do not matter.</returns>
    public string Choice(string key, IReadOnlyList<string> choices, string? fallback = null) =>
        Find(key) is { } setting ? ToChoice(key, setting, choices) : fallback ?? throw Missing(key, OneOf(choices));

    /// <summary>The member <c>PlaneWave</c> is written "plane-wave".</summary>
    public T Choice<T>(string key, T? fallback = null)
        where T : struct, Enum
    {
        if (Find(key) is null && fallback is { } usual)
            return usual;
        string[] names = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
        return Enum.GetValues<T>()[Array.IndexOf(names, Choice(key, names))];
    }

    /// <summary>One choice or a list of them. Empty if the key is absent.</summary>
    public IReadOnlyList<string> Choices(string key, IReadOnlyList<string> choices) =>
        [.. Items(key).Select(item => ToChoice(key, item, choices))];

    /// <summary>A date with an optional time, in UTC unless it names a zone.</summary>
    public DateTimeOffset? OptionalTime(string key)
    {
        if (Find(key) is not { } setting)
            return null;
        return TimeText.TryParse(setting.Value as string ?? setting.Written ?? "", out DateTimeOffset time, out string problem)
            ? time
            : throw Error(key, problem);
    }

    public TimeSpan Duration(string key, TimeSpan min, TimeSpan max, TimeSpan? fallback = null) =>
        OptionalDuration(key, min, max) ?? fallback ?? throw Missing(key, DurationRange(min, max));

    /// <summary>Text such as "15 min".</summary>
    public TimeSpan? OptionalDuration(string key, TimeSpan min, TimeSpan max)
    {
        if (Find(key) is not { } setting)
            return null;
        return
            setting.Value is string text
            && DurationText.TryParse(text, out TimeSpan duration)
            && duration >= min
            && duration <= max
            ? duration
            : throw Wrong(key, setting, DurationRange(min, max));
    }

    private double ToNumber(string key, Setting setting, double min, double max, string unit) =>
        setting.Value is double value && double.IsFinite(value) && value >= min && value <= max
            ? value
            : throw WrongNumber(key, setting, Range("a number", min, max, unit));

    private InputException WrongNumber(string key, Setting setting, string expected) =>
        Wrong(key, setting, setting.Value is string ? $"{expected}, without quotes" : expected);

    private string ToText(string key, Setting setting) => setting.Value as string ?? throw Wrong(key, setting, "text in quotes");

    private string ToChoice(string key, Setting setting, IReadOnlyList<string> choices)
    {
        string given = Squeezed(setting.Value as string ?? setting.Written ?? "");
        return choices.FirstOrDefault(choice => Squeezed(choice) == given) ?? throw Wrong(key, setting, OneOf(choices));

        static string Squeezed(string choice) => choice.Replace("-", "").Replace("_", "").Replace(" ", "").ToLowerInvariant();
    }

    private static string OneOf(IReadOnlyList<string> choices) =>
        $"one of {string.Join(", ", choices.Select(SettingsFile.Quote))}";

    private static string DurationRange(TimeSpan min, TimeSpan max) =>
        $"a length of time from \"{DurationText.Format(min)}\" to \"{DurationText.Format(max)}\"";

    private static string Range(string kind, double min, double max, string unit)
    {
        string suffix = unit.Length == 0 ? "" : $" {unit}";
        return (min > int.MinValue, max < int.MaxValue || (max > int.MaxValue && max < double.MaxValue)) switch
        {
            (true, true) => $"{kind} from {Wording.Number(min)} to {Wording.Number(max)}{suffix}",
            (true, false) => $"{kind} of at least {Wording.Number(min)}{suffix}",
            (false, true) => $"{kind} of at most {Wording.Number(max)}{suffix}",
            _ => kind,
        };
    }
}

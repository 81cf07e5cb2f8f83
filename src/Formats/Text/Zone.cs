using System.Globalization;
using System.Text.RegularExpressions;

namespace SnowRadar.Formats.Text;

/// <summary>
/// A time zone as a table names it: an offset, an abbreviation with one meaning, or a name such as America/Denver.
/// </summary>
internal sealed partial class Zone
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    // CST, IST, BST and AST are missing because each names several zones.
    private static readonly (double Hours, string Names)[] Abbreviations =
    [
        (-10, "HST"),
        (-9, "AKST"),
        (-8, "PST AKDT"),
        (-7, "MST PDT"),
        (-6, "MDT"),
        (-5, "EST CDT"),
        (-4, "EDT"),
        (-3.5, "NST"),
        (0, "UTC GMT UT Z ZULU WET"),
        (1, "CET MEZ WEST"),
        (2, "CEST MESZ EET"),
        (3, "EEST MSK"),
        (9, "JST KST"),
        (10, "AEST"),
        (11, "AEDT"),
        (12, "NZST"),
        (13, "NZDT"),
    ];

    private static readonly string[] Continents = ["America", "Europe", "Asia", "Arctic"];

    private readonly TimeSpan _offset;
    private readonly TimeZoneInfo? _rules;

    private Zone(TimeSpan offset, TimeZoneInfo? rules = null) => (_offset, _rules) = (offset, rules);

    public static Zone Utc { get; } = new(TimeSpan.Zero);

    public string Name =>
        _rules?.Id
        ?? (
            _offset == TimeSpan.Zero
                ? "UTC"
                : $"UTC{(_offset < TimeSpan.Zero ? '-' : '+')}{_offset.ToString(@"hh\:mm", CultureInfo.InvariantCulture)}"
        );

    /// <returns>Null unless the whole text is a zone.</returns>
    public static Zone? Parse(string text) =>
        Abbreviated(text)
        ?? ByOffset(WholeOffset().Match(text.Trim()))
        ?? (Place().Match(text).Value == text ? ByPlace(text) : null);

    /// <summary>The zone that a heading or a sentence gives by its offset or its place.</summary>
    public static Zone? SpelledOutIn(string text) => ByOffset(Offset().Match(text)) ?? ByPlace(Place().Match(text).Value);

    public static Zone? Abbreviated(string word) =>
        Array.Find(Abbreviations, each => each.Names.Split(' ').Contains(word, StringComparer.OrdinalIgnoreCase))
            is { Names: not null } known
            ? new Zone(TimeSpan.FromHours(known.Hours))
            : null;

    /// <summary>Whether the word is the last part of a zone's name, as Helsinki is.</summary>
    public static bool IsCity(string word) =>
        word.Length > 3
        && word.All(char.IsAsciiLetter)
        && Continents.Any(continent =>
            ByPlace($"{continent}/{char.ToUpperInvariant(word[0])}{word[1..].ToLowerInvariant()}") is not null
        );

    /// <param name="clock">What a clock in this zone showed.</param>
    /// <returns>Null in the hour that a change of the clocks skips or repeats.</returns>
    public DateTimeOffset? ToUtc(DateTime clock)
    {
        clock = DateTime.SpecifyKind(clock, DateTimeKind.Unspecified);
        return _rules is not null && (_rules.IsAmbiguousTime(clock) || _rules.IsInvalidTime(clock))
            ? null
            : new DateTimeOffset(clock - (_rules?.GetUtcOffset(clock) ?? _offset), TimeSpan.Zero);
    }

    private static Zone? ByOffset(Match offset)
    {
        if (!offset.Success || !NumberText.TryParse(offset.Groups["hours"].Value, out double hours) || hours > 14)
            return null;
        _ = NumberText.TryParse(offset.Groups["minutes"].Value, out double minutes);
        bool isWest = offset.Groups["sign"].Value.ToLowerInvariant() is "-" or "−" or "–" or "minus";
        return new Zone(TimeSpan.FromMinutes((isWest ? -1 : 1) * (60 * hours + minutes)));
    }

    private static Zone? ByPlace(string name) =>
        name.Length > 0 && TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? rules)
            ? new Zone(default, rules)
            : null;

    private const string Amount = @"(?<hours>[0-9]{1,2}?(\.[0-9]+)?)(:?(?<minutes>[0-5][0-9]))?(?![0-9])";

    [GeneratedRegex(
        $@"((utc|gmt|\but)[ _]?(?<sign>[-+−–]|plus|minus)[ _]?|[(\[](?<sign>[-+−])(?=[0-9]{{2}}:?[0-9]{{2}})){Amount}",
        AnyCase
    )]
    private static partial Regex Offset();

    [GeneratedRegex($"^(utc|gmt)? ?(?<sign>[-+−–])? ?{Amount}$", AnyCase)]
    private static partial Regex WholeOffset();

    [GeneratedRegex(
        "(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)(/[a-z0-9_+-]+){1,2}",
        AnyCase
    )]
    private static partial Regex Place();
}

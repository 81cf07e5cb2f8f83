using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>The zone that a table names for its times, in their headings or in the lines above.</summary>
/// <param name="Zone">Null if none is named, or if it is <paramref name="Unknown"/>.</param>
/// <param name="Unknown">The word for a zone whose offset cannot be told, such as "local" or "CST".</param>
internal sealed partial record TableZone(Zone? Zone, string? Unknown)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    public static TableZone Of(string headings, DataTable table, string? chosen)
    {
        if (chosen is not null)
        {
            return Zone.Parse(chosen) is { } zone
                ? new(zone, null)
                : throw new InputException($"{Wording.Quoted(chosen)} is no time zone. Write it as in UTC-7 or Europe/Helsinki.");
        }
        return InHeadings(headings)
            ?? table
                .Preamble.Select(row => row.Prose)
                .OrderByDescending(AboutTime().IsMatch)
                .Select(InSentence)
                .FirstOrDefault(found => found is not null)
            ?? new(null, null);
    }

    public static TableZone? InHeadings(string headings)
    {
        if (Zone.SpelledOutIn(headings) is { } spelled)
            return new(spelled, null);
        if (UnsignedOffset().Match(headings) is { Success: true } unsigned)
            return new(null, unsigned.Value);

        headings = Since().Replace(headings, " ");
        string[] words = [.. Word().Matches(headings).Select(word => word.Value)];
        IEnumerable<string> bracketed = Bracketed()
            .Matches(headings)
            .SelectMany(text => Word().Matches(text.Value))
            .Select(word => word.Value);
        return Among(
            words,
            words
                .Where(word => LikeAbbreviation().IsMatch(word) || Vague().IsMatch(word) || Zone.IsCity(word))
                .Concat(bracketed)
                .Where(word => !Ordinary().IsMatch(word))
        );
    }

    /// <summary>A zone just after a time of day belongs to that time, as in "Created 2024-03-01 10:00 EST".</summary>
    private static TableZone? InSentence(string sentence)
    {
        sentence = ZonedClock().Replace(sentence, " ");
        if (OffsetInWords().Match(sentence) is { Success: true } offset)
        {
            string sign = offset.Groups["behind"].Success ? "-" : "";
            return Zone.Parse(sign + offset.Groups["hours"].Value) is { } zone ? new(zone, null) : new(null, offset.Value);
        }
        string[] introduced = [.. Introduced().Matches(sentence).Select(word => word.Groups["zone"].Value)];
        if (!AboutTime().IsMatch(sentence))
            return Among([.. introduced.Except(["WET", "WEST"])], []);
        if (Zone.SpelledOutIn(sentence) is { } spelled)
            return new(spelled, null);

        // In prose "west" and "wet" are words, so an abbreviation must be in capitals.
        string[] capitals =
        [
            .. Word().Matches(sentence).Select(word => word.Value).Where(word => word.Length > 2 && word.All(char.IsUpper)),
        ];
        IEnumerable<string> vague = VagueTime().Matches(sentence).Select(phrase => phrase.Groups["zone"].Value);
        return Among([.. capitals, .. Utc().Matches(sentence).Select(word => word.Value)], vague.Concat(introduced));
    }

    private static TableZone? Among(string[] words, IEnumerable<string> doubtful)
    {
        Zone[] known = [.. words.Select(Zone.Abbreviated).OfType<Zone>().DistinctBy(zone => zone.Name)];
        return known switch
        {
            [var only] => new(only, null),
            [] => doubtful.FirstOrDefault() is { } unknown ? new(null, unknown) : null,
            _ => new(null, string.Join(" or ", words.Where(word => Zone.Abbreviated(word) is not null).Distinct())),
        };
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[(\[][^)\]]*")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"(utc|gmt)[ _+-]*[0-9]+", AnyCase)]
    private static partial Regex UnsignedOffset();

    [GeneratedRegex(@"since [-0-9/.: t]+", AnyCase)]
    private static partial Regex Since();

    [GeneratedRegex("^[a-z]{1,4}t$", AnyCase)]
    private static partial Regex LikeAbbreviation();

    [GeneratedRegex(
        "^(local|loc|lokal|ortszeit|solar|standard|daylight|summer|mountain|pacific|eastern|central|alaska|atlantic)$",
        AnyCase
    )]
    private static partial Regex Vague();

    [GeneratedRegex(
        "^([ymdhstf]+|mon|am|pm|iso|start|first|last|shot|spot|point|event|at|text|format|string|float|int|date|time"
            + "|datetime|timestamp"
            + "|of|day|year|doy|decimal|unix|epoch|posix|excel|serial|matlab|datenum|mjd|jd|julian|(milli)?seconds|sec"
            + "|minutes|min|hours|days|end|mid)$",
        AnyCase
    )]
    private static partial Regex Ordinary();

    [GeneratedRegex(
        @"[0-9]:[0-9]{2}(:[0-9.]+)? ?(?!utc[+-]|gmt[+-])[a-z]{1,5}\b|[0-9]:[0-9]{2}(:[0-9.]+)? ?(utc|gmt)[-+0-9:]+",
        AnyCase
    )]
    private static partial Regex ZonedClock();

    [GeneratedRegex(@"(?<![a-z])(times?|timestamps?|timezone|zone|tz|dates?|datetime|clock)(?![a-z])", AnyCase)]
    private static partial Regex AboutTime();

    [GeneratedRegex(@"\b(in|In) (?<zone>[A-Z]{2,3}T)\b")]
    private static partial Regex Introduced();

    [GeneratedRegex(
        @"(utc|gmt)[ _]offset[^-+0-9]{0,12}(?<hours>[-+]?[0-9][0-9:.]*(?<=[0-9]))"
            + @"|(?<hours>[0-9.]+) ?(h|hrs?|hours?) ((?<behind>behind)|ahead of) (utc|gmt)",
        AnyCase
    )]
    private static partial Regex OffsetInWords();

    [GeneratedRegex(@"\b(utc|gmt)\b", AnyCase)]
    private static partial Regex Utc();

    [GeneratedRegex(
        @"\b(?<zone>(local|solar|standard|daylight|summer|mountain|pacific|eastern|central|alaska) time)\b|\b(?<zone>cst"
            + @"|ist|bst|ast|lst)\b"
            + @"|(time[ _]?zone|\btz)\W+(is )?(?<zone>[^ ]+)|times? (are|is) (in )?(?<zone>local)"
            + @"|(times?|timestamps?|dates?) (are |is )?((given|recorded|reported) )?(are|is|in) "
            + @"(?!unix|posix|epoch|universal|zulu|excel)(?<zone>(?-i:\p{Lu})\p{L}+ time)\b",
        AnyCase
    )]
    private static partial Regex VagueTime();
}

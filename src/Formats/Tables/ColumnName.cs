using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>
/// A heading taken apart: "sigma0_db_9.6GHz_VV_inc30" has a frequency, an angle and the words sigma, db and vv.
/// </summary>
internal sealed partial record ColumnName
{
    public static readonly string[] Polarisations = ["vv", "hh", "vh", "hv"];
    public static readonly string[] BandLetters = ["p", "l", "s", "c", "x", "ku", "k", "ka", "w"];

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Number = "[0-9]+([.,p][0-9]+)?";

    public ColumnName(string title)
    {
        string rest = AreaRatio().Replace(Sigma0().Replace(title, " sigma "), " linear ");
        rest = OtherAngle().Replace(rest, " ${word}${number} ");
        (FreqGhz, rest) = TakeFrequency(rest);
        (AngleDeg, rest) = TakeAngle(rest);
        Parts = [.. Chunk().Matches(rest).SelectMany(chunk => PartsOf(chunk.Value))];
    }

    public double? FreqGhz { get; }

    public double? AngleDeg { get; init; }

    /// <summary>The other words and numbers, as they are spelled.</summary>
    public IReadOnlyList<string> Parts { get; init; }

    /// <summary>The parts in lower case, and without the digits that end a word such as gamma0.</summary>
    public IEnumerable<string> Words => Parts.Select(WordOf);

    public static string WordOf(string part) => (IsNumber(part) ? part : part.TrimEnd([.. "0123456789."])).ToLowerInvariant();

    public static bool IsNumber(string part) => char.IsAsciiDigit(part[0]);

    public bool Has(params IEnumerable<string> any) => Words.Intersect(any).Any();

    public bool HasOnly(params IEnumerable<string> allowed) => !Words.Except(allowed).Any();

    private static (double?, string) TakeFrequency(string title)
    {
        if (Frequency().Matches(title) is not [var found])
            return (null, title);
        double value = ValueOf(found.Groups["value"]);
        int start = found.Groups["value"].Index;
        Group before = found.Groups["before"];
        if (before.Success && found.Groups["joint"].Value is "-" or "–" && title.Count('-') <= 1 && ValueOf(before) < value)
            (value, start) = ((ValueOf(before) + value) / 2, before.Index);
        else if (before.Success && found.Groups["value"].Length == 1 && found.Groups["joint"].Value is "_" or ".")
            // "9_6GHz" may be 9.6 GHz, or 6 GHz at 9°. It is kept whole, as a name.
            return (
                null,
                title[..before.Index]
                    + " "
                    + found.Value.Replace('_', '‿').Replace('.', '‿')
                    + " "
                    + title[(found.Index + found.Length)..]
            );
        double ghz = Math.Round(value * FrequencyUnit.HertzIn(found.Groups["unit"].Value)!.Value / 1e9, 9);
        return ghz > 0 ? (ghz, $"{title[..start]} {title[(found.Index + found.Length)..]}") : (null, title);
    }

    private static (double?, string) TakeAngle(string title)
    {
        Match found = AngleByWord().Match(title) is { Success: true } named ? named : AngleByUnit().Match(title);
        double value = found.Success ? ValueOf(found.Groups["value"]) : double.NaN;
        if (
            (found.Groups["radians"].Success ? Math.Round(double.RadiansToDegrees(value), 2) : value)
            is not (<= 90 and double degrees)
        )
            return (null, title);
        return (
            found.Groups["grazing"].Success ? 90 - degrees : degrees,
            title.Remove(found.Index, found.Length).Insert(found.Index, " ")
        );
    }

    private static double ValueOf(Group number) =>
        NumberText.TryParse(number.Value.ToLowerInvariant().Replace('p', '.'), out double value) ? value : double.NaN;

    /// <summary>
    /// A number stays with the word before it, as in "site1" or "Ku13", unless that is a polarisation or a unit.
    /// </summary>
    private static List<string> PartsOf(string chunk)
    {
        if (chunk.Contains('‿', StringComparison.Ordinal))
            return [chunk.Replace('‿', '_')];
        List<string> parts = [];
        foreach (string part in Part().Matches(chunk).SelectMany(word => Parted(word.Value)))
        {
            if (IsNumber(part) && parts is [.., var last] && !Polarisations.Append("db").Contains(last.ToLowerInvariant()))
                parts[^1] += part;
            else
                parts.Add(part);
        }
        return parts;
    }

    /// <summary>Letter case cannot be relied on to part "SIGHH" or "freqmhz".</summary>
    private static IEnumerable<string> Parted(string word) =>
        RunTogether().Match(word) is { Success: true } parts ? parts.Groups["part"].Captures.Select(part => part.Value) : [word];

    [GeneratedRegex(@"(sigma|sig|σ|(?<![a-z])s)[ _^-]?(0(?![0-9])|⁰|°|º|nought|naught|zero)", AnyCase)]
    private static partial Regex Sigma0();

    [GeneratedRegex(@"m\^?[2²] ?[/ _] ?m\^?-?[2²]", AnyCase)]
    private static partial Regex AreaRatio();

    [GeneratedRegex(
        $@"(?<![a-z])(?<word>azimuth|azi?|phi|φ|elevation|elev|el|slope)[ _=]?(?<number>{Number})[ _]?(deg(rees)?|°)?",
        AnyCase
    )]
    private static partial Regex OtherAngle();

    [GeneratedRegex(
        $@"((?<![a-z0-9])(?<!(inc|incidence|angle|theta)[ _])(?<before>{Number})(?<joint>[-–_.]))??(?<![0-9])"
            + $@"(?<value>{Number})[ _]?(?<unit>[gm]hz)",
        AnyCase
    )]
    private static partial Regex Frequency();

    [GeneratedRegex(
        @"((?<![a-z])|(?<=vv|hh|vh|hv|db))((?<grazing>grazing|depression)([ _]?angle)?|(incidence|inc)([ _]?ang(le)?)?|ia"
            + $@"|aoi|theta(_?i)?|θ|angle|ang)[ _=.:]*(?<value>{Number})"
            + @"([ _]?(deg(rees)?|°)|[ _(\[]*(?<radians>rad(ians?)?)(?![a-z]))?",
        AnyCase
    )]
    private static partial Regex AngleByWord();

    [GeneratedRegex(
        $@"(?<![0-9.])(?<value>{Number})[ _]?(degrees|degree|deg|°|º|incidence|inc)(?![a-z])([ _]?"
            + @"(?<grazing>grazing|depression))?",
        AnyCase
    )]
    private static partial Regex AngleByUnit();

    [GeneratedRegex(@"([\p{L}0-9‿]|(?<=[0-9])[.,](?=[0-9]))+|[°%]")]
    private static partial Regex Chunk();

    [GeneratedRegex(
        @"d[Bb](m|sm|i)?(?![a-z])|[kKMG]?H[zZ]|(VV|HH|VH|HV)(?=d[Bb])|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+"
            + @"|[0-9]+([.,p][0-9]+)?|[°%]"
    )]
    private static partial Regex Part();

    [GeneratedRegex(
        "^((?<part>sigma|sig|nrcs|frequency|freq|incidence|inc|angle|theta)|(?<part>ku|ka|[lscx])(?=vv|hh|vh|hv|band))?"
            + "(?<part>band|angle)?(?<part>vv|hh|vh|hv)?(?<part>db|deg|rad|[kmg]?hz)?$",
        AnyCase
    )]
    private static partial Regex RunTogether();
}

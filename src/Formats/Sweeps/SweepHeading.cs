using System.Text.RegularExpressions;

namespace SnowRadar.Formats.Sweeps;

internal enum TracePart
{
    Unknown,
    Frequency,
    Real,
    Imaginary,

    /// <summary>Linear or in dB: the heading does not say.</summary>
    Magnitude,
    Linear,
    Decibels,

    /// <summary>Decibels with the other sign.</summary>
    Loss,

    /// <summary>In degrees or radians: the heading does not say.</summary>
    Phase,
    Degrees,
    Radians,
}

/// <summary>What the heading of one of a sweep's columns says.</summary>
/// <param name="Parameter">Such as "S21".</param>
/// <param name="Trace">The number in "Trc2" or "LOGMAG2", the letter in "Trace B", or a ratio such as "b2/a1".</param>
/// <param name="OtherQuantity">What the column holds, if that is not a part of an S-parameter.</param>
internal sealed partial record SweepHeading(string? Parameter, string? Trace, TracePart Part, string? OtherQuantity)
{
    private static readonly (string Quantity, string[] Words)[] OtherQuantities =
    [
        (
            "an impedance, in ohms",
            "ohm ohms kohm kohms mohm ω kω mω z zin impedance resistance reactance jx rs xs rp xp".Split(' ')
        ),
        ("an admittance", ["siemens", "mho", "admittance", "conductance", "susceptance", "jb", "yin"]),
        ("a standing wave ratio, which has no phase", ["swr", "vswr"]),
        ("a group delay, which has no phase", ["delay", "groupdelay", "gdelay", "gd"]),
        ("a power or a voltage, not a ratio", "dbm dbw dbv dbmv dbuv dbµv mw watt watts mv uv µv volt volts".Split(' ')),
        ("a squared magnitude", ["squared", "sq"]),
        ("scaled values", ["mu", "µu", "uu", "%", "percent", "mdb", "mdeg", "mrad", "np", "neper", "nepers"]),
        ("a phase in neither degrees nor radians", ["grad", "gon", "cycles", "turns", "pi", "π"]),
        ("values with the other sign of phase", ["conj", "conjugate", "lag"]),
        ("a permittivity or a permeability", ["eps", "epsilon", "ε", "permittivity", "permeability"]),
        ("an equivalent circuit", ["capacitance", "inductance", "quality", "qualityfactor"]),
        ("a time or a distance, not a frequency", ["time", "ns", "distance", "impulse"]),
        ("a trace from the analyser's memory", ["mem", "memory"]),
        ("an uncertainty", ["std", "stdev", "uncertainty", "unc", "error", "err"]),
    ];

    public bool NamesPolarisation { get; private init; }

    public static SweepHeading Of(string title)
    {
        title = title.ToLowerInvariant();
        Match named = ParameterName().Match(title);
        string rest = ParameterName().Replace(title, " ");
        string[] words = [.. Letters().Matches(rest).Select(word => word.Value)];
        string? usual = SweepFile.UsualParameters.GetValueOrDefault(named.Value);
        Match trace = TraceLabel().Match(rest);
        TracePart part = PartOf(words);
        return new SweepHeading(
            usual ?? (named.Success ? $"S{named.Groups[1]}{named.Groups[2]}" : null),
            trace.Success ? trace.Groups["label"].Value : null,
            part == TracePart.Unknown && title.Count('|') == 2 ? TracePart.Magnitude : part,
            OtherQuantityIn(title, words)
        )
        {
            NamesPolarisation = usual is not null,
        };
    }

    private static TracePart PartOf(string[] words)
    {
        bool Has(params string[] any) => words.Intersect(any).Any();
        return Has("re", "real") ? TracePart.Real
            : Has("im", "imag", "imaginary") ? TracePart.Imaginary
            : Has("rad", "radian", "radians") ? TracePart.Radians
            : Has("deg", "degree", "degrees", "°") ? TracePart.Degrees
            : Has("phase", "phs", "pha", "ang", "angle", "arg") ? TracePart.Phase
            : Has("loss", "returnloss", "insertionloss", "rl", "il", "attenuation") ? TracePart.Loss
            : Has("db", "log", "logmag", "mlog", "dbmag") ? TracePart.Decibels
            : Has("lin", "linear", "linmag", "mlin", "abs") ? TracePart.Linear
            : Has("mag", "magnitude", "amp", "amplitude") ? (Has("u") ? TracePart.Linear : TracePart.Magnitude)
            : Has("i") ? TracePart.Real
            : Has("q") ? TracePart.Imaginary
            : Has("freq", "frequency", "frequenz", "f", "stimulus", "hz", "khz", "mhz", "ghz", "freqhz", "freqmhz", "freqghz")
                ? TracePart.Frequency
            : TracePart.Unknown;
    }

    private static string? OtherQuantityIn(string title, string[] words)
    {
        if (OtherParameter().Match(title) is { Success: true } other)
            return other.Value[0] switch
            {
                'z' => OtherQuantities[0].Quantity,
                'y' => OtherQuantities[1].Quantity,
                's' => "a mixed-mode parameter",
                _ => "a parameter other than S",
            };
        if (Admittance().IsMatch(title))
            return OtherQuantities[1].Quantity;
        if (ScaledDecibels().IsMatch(title))
            return "scaled values";
        if (title.StartsWith('-') && words.Length > 0)
            return "values with the other sign";
        if (title.AsSpan().ContainsAny('²', '^') || (words.Contains("power") && PartOf(words) != TracePart.Decibels))
            return "a power, not an amplitude";
        return words is ["r"] or ["x"] && title.Length == 1
            ? OtherQuantities[0].Quantity
            : Array.Find(OtherQuantities, each => each.Words.Intersect(words).Any()).Quantity;
    }

    [GeneratedRegex(@"s[_\[(]?([1-4])[_,]?([1-4])|vv|vh|hv|hh")]
    private static partial Regex ParameterName();

    [GeneratedRegex(@"(?<![a-z])([zyhgt][\[(]?[1-4],?[1-4](?![0-9])|s[dcs]{2}[1-4]{2}|y\s?(<-|←|\(\s?s))")]
    private static partial Regex OtherParameter();

    // "Re(S)" is the S-parameter, but in "S11 Real(S)" the S is for siemens.
    [GeneratedRegex(
        @"inv(erse|erted)?[ ._]*smith|(?<![a-z])y-s[1-4]|(re|real|im|imag)[ _]?[(\[](y|[muµμ]s)[)\]]|s[1-4][1-4].*[(\[]s[)\]]"
    )]
    private static partial Regex Admittance();

    [GeneratedRegex(@"(?<![0-9])10[ *·]?log(10)?[ (]*\||[(\[]0?\.0*1 ?(db|deg|°)|(db|deg) ?[x*×/] ?10")]
    private static partial Regex ScaledDecibels();

    [GeneratedRegex(
        @"(trace|trc|tr)[ _]?(?<label>[0-9]+)|trace[ _](?<label>[a-h])\b|^(freq|logmag|linmag|mag|phase|real|imag|re"
            + @"|im)[ _]?(?<label>[0-9]+)|^(?<label>[abr][1-4]?[/,][abr]?[1-4]?)(?![a-z])"
    )]
    private static partial Regex TraceLabel();

    [GeneratedRegex(@"\p{L}+|°|%")]
    private static partial Regex Letters();
}

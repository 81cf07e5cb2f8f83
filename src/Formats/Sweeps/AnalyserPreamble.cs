using System.Text.RegularExpressions;
using SnowRadar.Formats.Tables;

namespace SnowRadar.Formats.Sweeps;

/// <summary>What the lines above a sweep say of its columns, as Siglent, Anritsu and Keysight write them.</summary>
internal sealed partial class AnalyserPreamble
{
    private const string Measured = @"\b(([szy]|s[dcs]{2})[1-4][1-4]|[ab][1-4]/[ab]?[1-4])\b";

    private readonly string[] _lines;

    public AnalyserPreamble(DataTable table) =>
        _lines = [.. table.Preamble.Select(row => row.Prose.TrimStart('!', '#', '%', ' ').ToLowerInvariant())];

    /// <summary>What each trace measures, in the order of the traces: S21, or something else such as Z11 or B2/A1.</summary>
    public string[] Parameters =>
        Setting(ParameterLine()) is { } named
            ? [.. ParameterName().Matches(named).Select(name => name.Value.ToUpperInvariant())]
            : [];

    /// <summary>Such as "smith real/imag" or "log mag".</summary>
    public string? Format => Setting(FormatLine());

    public string? FrequencyUnit => Setting(FrequencyUnitLine());

    /// <summary>Headings for the two columns of a trace in this format, if it has two.</summary>
    public string[]? HeadingsOfPair =>
        Format switch
        {
            null => null,
            var format when RealAndImaginary().IsMatch(format) => ["real", "imaginary"],
            var format when MagnitudeAndPhase().Match(format) is { Success: true } pair =>
            [
                pair.Groups["linear"].Success ? "linear" : "dB",
                format.Contains("rad", StringComparison.Ordinal) ? "radians" : "degrees",
            ],
            _ => null,
        };

    private string? Setting(Regex key) =>
        _lines.Select(line => key.Match(line)).LastOrDefault(found => found.Success)?.Groups["value"].Value;

    [GeneratedRegex($@"^(s.?parameters?|parameters?|meas(urement)?( ?type)?|data)\b[ :=]*(?<value>.*{Measured}.*)")]
    private static partial Regex ParameterLine();

    [GeneratedRegex(@"^((trace |data |display )?format|graph type|data unit)\b[ :=]*(?<value>.+)")]
    private static partial Regex FormatLine();

    [GeneratedRegex(@"^freq(uency)? units?\b[ :=]*(?<value>[kmg]?hz)")]
    private static partial Regex FrequencyUnitLine();

    [GeneratedRegex(Measured)]
    private static partial Regex ParameterName();

    [GeneratedRegex(@"\b(re(al)?\W*(and |j)?im(ag(inary)?)?|ri|scom(plex)?)\b")]
    private static partial Regex RealAndImaginary();

    [GeneratedRegex(@"\b((?<linear>lin(ear)?)|log|db)\W*(mag(nitude)?)?\W*(and )?(phase|ang(le)?)\b")]
    private static partial Regex MagnitudeAndPhase();
}

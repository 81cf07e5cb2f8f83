using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>A table as instruments and spreadsheets save it: any separator, with titles, comments or a row of units.</summary>
public sealed partial class DataTable
{
    private const int MaxMegabytes = 128;

    internal DataTable(string path, TextRow? header, IReadOnlyList<TextRow> rows, IReadOnlyList<TextRow> preamble) =>
        (File, Header, Rows, Preamble) = (path, header, rows, preamble);

    public string File { get; }

    /// <summary>Null if the file names no columns.</summary>
    public TextRow? Header { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    /// <summary>The titles, comments and settings above the data, and the comments below it.</summary>
    internal IReadOnlyList<TextRow> Preamble { get; }

    public static DataTable Read(string path) => Parse(TextFile.ReadNumbers(path, MaxMegabytes), path);

    internal static DataTable Parse(string text, string path) =>
        TableLayout.Find(DelimitedText.Split(text, path), path, endsWithBreak: text.EndsWith('\n'));

    /// <summary>The words of a column's name in lower case: "Sigma0VV (dB)" gives sigma, 0, vv and db.</summary>
    public IReadOnlyList<string> WordsOf(int column) =>
        [.. Words().Matches(Header?[column] ?? "").SelectMany(word => Parted(word.Value.ToLowerInvariant()))];

    /// <summary>The first column whose name holds one of the words.</summary>
    public int? FindColumn(params string[] words) =>
        Enumerable
            .Range(0, Header?.Cells.Count ?? 0)
            .Cast<int?>()
            .FirstOrDefault(column => WordsOf(column!.Value).Intersect(words).Any());

    public double Number(TextRow row, int column) =>
        NumberText.TryParse(row[column], out double value)
            ? value
            : throw Error(
                row,
                row[column].Length == 0
                    ? $"there is no value in {Describe(column)}. Was the file saved completely?"
                    : $"{Wording.Quoted(row[column])} in {Describe(column)} is not a finite number."
            );

    /// <summary>The first column whose name holds one of the words.</summary>
    /// <param name="usualName">What to suggest if there is no such column.</param>
    public int RequireColumn(string usualName, params string[] words) =>
        FindColumn(words) ?? throw Error(Header, $"there is no column {usualName}.");

    public bool IsInRadians(int column) => WordsOf(column).Intersect(["rad", "radian", "radians"]).Any();

    /// <summary>A column of angles, in whichever unit its name gives.</summary>
    public List<double> Degrees(int column) =>
        IsInRadians(column) ? Numbers(column).ConvertAll(double.RadiansToDegrees) : Numbers(column);

    public List<double> Numbers(int column)
    {
        foreach (TextRow row in Rows)
            RequireAligned(row);
        return [.. Rows.Select(row => Number(row, column))];
    }

    /// <summary>Refuses a row with more cells than the header has, in which values have slipped out of their columns.</summary>
    public void RequireAligned(TextRow row)
    {
        if (Header is not null && row.Cells.Skip(Header.Cells.Count).Any(cell => cell.Length > 0))
            throw Error(row, "the row has more cells than the header. With decimal commas, separate the cells by semicolons.");
    }

    public InputException Error(TextRow? row, string cause) => new(cause, File, row?.Line);

    internal string Describe(int column) =>
        Header?[column] is { Length: > 0 } name ? $"column {Wording.Quoted(name)}" : $"column {column + 1}";

    /// <summary>Letter case cannot be relied on to part "SIGHH" or "freqmhz".</summary>
    private static IEnumerable<string> Parted(string word) =>
        RunTogether().Match(word) is { Success: true } parts
            ? parts.Groups.Values.Skip(1).Select(part => part.Value).Where(part => part.Length > 0)
            : [word];

    [GeneratedRegex(@"d[Bb](?![a-z])|[kKMG]?H[zZ]|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[0-9⁰°]+")]
    private static partial Regex Words();

    [GeneratedRegex("^(sigma|sig|nrcs|s|frequency|freq|incidence|inc|angle|theta)?(vv|hh|vh|hv)?(db|deg|rad|[kmg]?hz)?$")]
    private static partial Regex RunTogether();
}

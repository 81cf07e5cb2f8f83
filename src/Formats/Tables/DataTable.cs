using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>A table as instruments and spreadsheets save it: any separator, with titles, comments or a row of units.</summary>
public sealed partial class DataTable
{
    private const int MaxMegabytes = 128;

    private DataTable(string path, TextRow? header, List<TextRow> rows) => (File, Header, Rows) = (path, header, rows);

    public string File { get; }

    /// <summary>Null if the file names no columns.</summary>
    public TextRow? Header { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    public static DataTable Read(string path) => Parse(TextFile.ReadNumbers(path, MaxMegabytes), path);

    internal static DataTable Parse(string text, string path)
    {
        List<TextRow> rows = DelimitedText.Split(text, path);
        List<TextRow> numbered = [.. rows.Where(row => !IsComment(row) && row.NumberCount > 0)];
        if (numbered.Count == 0)
            throw new InputException(rows.Count == 0 ? "the file is empty." : "the file has no rows of numbers.", path);

        // A preamble may hold a number or two, such as "Points, 401"; a row of data holds most of what the last rows do.
        int usual = numbered.TakeLast(9).Select(row => row.NumberCount).Order().ElementAt(Math.Min(9, numbered.Count) / 2);
        int firstFull = rows.IndexOf(numbered.First(row => row.NumberCount >= 0.6 * usual));
        int names =
            firstFull == 0
                ? -1
                : rows.FindLastIndex(firstFull - 1, row => row.NumberCount == 0 && row.FilledCount >= Math.Min(2, usual));

        // Numbers with no names above them, and a whole row of names below, are a title.
        if (
            names < 0
            && rows.ElementAtOrDefault(firstFull + 1) is { NumberCount: 0 } next
            && next.FilledCount >= Math.Max(2, usual)
            && !IsComment(next)
            && next.Line < numbered[^1].Line
        )
            names = firstFull + 1;
        TextRow? header = names < 0 ? null : HeaderAt(rows, names);
        if (header is not null && header.FilledCount < usual && IsComment(rows[names]))
            header = null;
        List<TextRow> data =
        [
            .. rows.Skip(header is null ? firstFull : names + 1).Where(row => !IsComment(row) && !IsFooter(row)),
        ];
        bool isLastRowShort = data is [.., var above, var last] && last.Cells.Count < above.Cells.Count && last == rows[^1];
        return isLastRowShort && !text.EndsWith('\n')
            ? throw new InputException("the last row has too few cells. Was the file saved completely?", path, rows[^1].Line)
            : new DataTable(path, header, data);
    }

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

    private static TextRow HeaderAt(List<TextRow> rows, int index)
    {
        List<string> names = [.. rows[index].Cells];
        names[0] = names[0].TrimStart('#', '!', '%', '/', ' ');
        if (names[0].Length == 0 && IsComment(rows[index]))
            names.RemoveAt(0);
        bool isUnits =
            index > 0 && rows[index - 1].NumberCount == 0 && rows[index - 1].FilledCount > 1 && names.All(Unit().IsMatch);
        if (!isUnits)
            return new TextRow(rows[index].Line, names);

        TextRow above = HeaderAt([rows[index - 1]], 0);
        return new TextRow(
            above.Line,
            [.. above.Cells.Select((name, column) => $"{name} {names.ElementAtOrDefault(column)}".Trim())]
        );
    }

    /// <summary>Letter case cannot be relied on to part "SIGHH" or "freqmhz".</summary>
    private static IEnumerable<string> Parted(string word) =>
        RunTogether().Match(word) is { Success: true } parts
            ? parts.Groups.Values.Skip(1).Select(part => part.Value).Where(part => part.Length > 0)
            : [word];

    private static bool IsComment(TextRow row) => DelimitedText.IsComment(row[0]);

    private static bool IsFooter(TextRow row) =>
        row[0].TrimEnd(':').ToUpperInvariant() switch
        {
            "END" => row.FilledCount == 1,
            "TOTAL" or "TOTALS" or "SUM" or "COUNT" or "MEAN" or "MEANS" or "AVERAGE" or "AVG" or "MEDIAN" => true,
            "MIN" or "MAX" or "MINIMUM" or "MAXIMUM" or "STD" or "STDEV" or "STDDEV" or "STD DEV" or "STANDARD DEVIATION" => true,
            _ => false,
        };

    [GeneratedRegex(@"d[Bb](?![a-z])|[kKMG]?H[zZ]|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[0-9⁰°]+")]
    private static partial Regex Words();

    [GeneratedRegex("^(sigma|sig|nrcs|s|frequency|freq|incidence|inc|angle|theta)?(vv|hh|vh|hv)?(db|deg|rad|[kmg]?hz)?$")]
    private static partial Regex RunTogether();

    [GeneratedRegex(
        @"^[(\[]?([kmg]?hz|db|deg|degrees|°|rad|radians|m|cm|mm|s|u|utc|lin|linear|m2/m2|-|(yy|dd|mm|hh)[-/.: ydmhst]+)?[)\]]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Unit();
}

using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;
using Sylvan.Data.Csv;

namespace SnowRadar.Formats.Tables;

/// <summary>Splits text into rows and cells, at whichever separator leaves the most numbers whole.</summary>
internal static partial class DelimitedText
{
    public const int MaxRows = 2_000_000;
    public const int MaxLineLength = 64_000;

    private const int SampledLines = 30;
    private const char Blanks = ' ',
        NoSeparator = '\u001F';

    public static List<TextRow> Split(string text, string path)
    {
        List<(int Line, string Text)> lines = [.. LogicalLines(text, path)];
        List<(int Line, string Text)> sample = [.. lines.Where(line => !IsComment(line.Text)).TakeLast(SampledLines)];
        char separator = "\t;|, ".MaxBy(candidate => Score(Split(sample, candidate, path)));
        if (separator == Blanks && IsTabbed([.. Split(sample, '\t', path)], Split(sample, Blanks, path).Last()))
            separator = '\t';
        if (Score(Split(sample, separator, path)) == 0 || IsOneColumn(lines, separator))
            separator = NoSeparator;
        return [.. Split(lines, separator, path).Where(row => row.FilledCount > 0)];
    }

    public static bool IsComment(string text) =>
        text.AsSpan().TrimStart(" \t\"") is ['#' or '!' or '%', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(text);

    [GeneratedRegex(@"^[ \t""]*#(DIV/0!|N/A\b|VALUE!|REF!|NUM!|NAME\?)")]
    private static partial Regex SpreadsheetError();

    /// <summary>One name over numbers such as "-12,5" is one column with decimal commas.</summary>
    private static bool IsOneColumn(List<(int Line, string Text)> lines, char separator)
    {
        int header = lines.FindLastIndex(line => !NumberText.TryParse(line.Text, out _));
        return header >= 0 && header < lines.Count - 1 && !lines[header].Text.Contains(separator, StringComparison.Ordinal);
    }

    /// <summary>Blanks part whatever tabs do, and would also cut up headings such as "Snow depth".</summary>
    private static bool IsTabbed(TextRow[] byTabs, TextRow lastByBlanks) =>
        byTabs[^1] is { Cells.Count: > 1 } last
        && last.NumberCount == lastByBlanks.NumberCount
        && byTabs.Any(row => row.NumberCount == 0 && row.Cells.Count == last.Cells.Count);

    private static double Score(IEnumerable<TextRow> rows) =>
        rows.Where(row => row.Cells.Count > 1 && row.FilledCount > 0).Sum(row => (double)row.NumberCount / row.FilledCount);

    private static IEnumerable<TextRow> Split(List<(int Line, string Text)> lines, char separator, string path)
    {
        if (separator == Blanks)
            return lines.Select(line => new TextRow(
                line.Line,
                [.. Word().Matches(line.Text).Select(word => word.Value.Trim('"'))]
            ));
        return lines.Select(line => new TextRow(
            line.Line,
            line.Text.Contains('"', StringComparison.Ordinal)
                ? SplitQuoted(line.Text, separator, path, line.Line)
                : line.Text.Split(separator, StringSplitOptions.TrimEntries)
        ));
    }

    private static string[] SplitQuoted(string text, char separator, string path, int line)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = '\0',
        };
        try
        {
            using var reader = CsvDataReader.Create(new StringReader(text), new char[Math.Max(128, 2 * text.Length)], options);
            return reader.Read()
                ? [.. Enumerable.Range(0, reader.RowFieldCount).Select(i => reader.GetString(i).Trim().Trim('"'))]
                : [];
        }
        catch (CsvFormatException failure)
        {
            throw new InputException("the quotes in this row do not pair up.", path, line, failure);
        }
    }

    /// <summary>Lines that are not blank. A quoted cell may hold line breaks, so one row can span several.</summary>
    private static IEnumerable<(int Line, string Text)> LogicalLines(string text, string path)
    {
        int number = 1,
            rows = 0;
        for (int start = 0, end; start < text.Length; start = end + 1)
        {
            end = EndOfLine(text, start);
            Match row = RowWithBreaks().Match(text, start, Math.Min(MaxLineLength, text.Length - start));
            if (row.Success && text.AsSpan(start, end - start).Count('"') % 2 == 1)
                end = EndOfLine(text, start + row.Length);
            if (end - start > MaxLineLength)
                throw new InputException($"the line is longer than the limit of {MaxLineLength} characters.", path, number);

            string line = text[start..end];
            if (!string.IsNullOrWhiteSpace(line) && !line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                if (++rows > MaxRows)
                    throw new InputException($"the table has more than the limit of {MaxRows} rows.", path);
                yield return (number, line);
            }
            number += 1 + line.Count('\n');
        }
    }

    private static int EndOfLine(string text, int start) => text.IndexOf('\n', start) is >= 0 and int end ? end : text.Length;

    [GeneratedRegex("\"[^\"]*\"|[^\\s(\\[]+(\\s?[(\\[][^)\\]]*[)\\]])?|\\S+", RegexOptions.ExplicitCapture)]
    private static partial Regex Word();

    [GeneratedRegex("^(?>(?>[^\"\\n]*)(?<=^|[,;\\t|\"])\"(?>[^\"]*)\")+(?=[,;\\t|\\n]|$)", RegexOptions.ExplicitCapture)]
    private static partial Regex RowWithBreaks();
}

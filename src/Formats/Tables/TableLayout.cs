using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Tells a file's rows apart: preamble, names, units, data and totals.</summary>
internal static partial class TableLayout
{
    private const int SampledRows = 9;

    // A Campbell logger writes two rows under the names: units, and how each value was averaged.
    private const int MostRowsOfUnits = 3;

    public static DataTable Find(List<TextRow> rows, string path, bool endsWithBreak)
    {
        List<TextRow> numbered = [.. rows.Where(row => !row.IsComment && row.NumberCount > 0)];
        if (numbered.Count == 0)
            throw new InputException(rows.Count == 0 ? "the file is empty." : "the file has no rows of numbers.", path);

        // A preamble may hold a number or two, such as "Points, 401"; a row of data holds most of what the others do.
        int usual = UsualValueCount(numbered);
        int firstFull = rows.IndexOf(numbered.First(row => ValueCount(row) >= 0.6 * usual));
        bool IsNames(TextRow row) => row.FilledCount >= (row.IsComment ? usual : Math.Min(2, usual)) && ValueCount(row) == 0;
        int names = firstFull == 0 ? -1 : rows.FindLastIndex(firstFull - 1, IsNames);

        // Numbers with no names above them, and a whole row of names below, are a title.
        if (
            names < 0
            && rows.ElementAtOrDefault(firstFull + 1) is { IsComment: false } next
            && IsNames(next)
            && next.FilledCount >= Math.Max(2, usual)
            && next.Line < numbered[^1].Line
        )
            names = firstFull + 1;

        (TextRow? header, int top, int start) = names < 0 ? (null, firstFull, firstFull) : HeaderAround(rows, names);
        List<TextRow> data = [.. rows.Skip(start).Where(row => !row.IsComment && !IsMarkOrTotal(row))];
        if (data.Count == 0)
            throw new InputException("the file has no rows of numbers.", path);
        bool isLastRowShort = data is [.., var above, var last] && last.Cells.Count < above.Cells.Count && last == rows[^1];
        IEnumerable<TextRow> footnotes = rows.Skip(rows.FindLastIndex(row => !row.IsComment) + 1);
        return isLastRowShort && !endsWithBreak
            ? throw new InputException("the last row has too few cells. Was the file saved completely?", path, rows[^1].Line)
            : new DataTable(
                path,
                header,
                data,
                [.. rows[..top], .. rows.Skip(start).TakeWhile(row => row.IsComment), .. footnotes]
            );
    }

    /// <summary>A season may end in rows that are nearly empty, so its middle is looked at too.</summary>
    private static int UsualValueCount(List<TextRow> numbered)
    {
        static int Median(IEnumerable<TextRow> some) =>
            some.Select(ValueCount).Order().ToArray() is var counts ? counts[counts.Length / 2] : 0;
        return Math.Max(Median(numbered.TakeLast(SampledRows)), Median(numbered.Skip(numbered.Count / 2).Take(SampledRows)));
    }

    private static int ValueCount(TextRow row) =>
        row.Cells.Count(cell => NumberText.TryParse(cell, out _) || TimeOrMissing().IsMatch(cell));

    /// <summary>Joins each name to its unit.</summary>
    /// <returns>Also the indices of the row of names and of the first row of data.</returns>
    private static (TextRow Header, int Top, int Start) HeaderAround(List<TextRow> rows, int lastWords)
    {
        int top = lastWords;
        while (top > 0 && lastWords - top < MostRowsOfUnits && IsUnits(rows[top]) && CouldName(rows[top - 1], rows[top]))
            top--;
        int start = lastWords + 1;
        while (start < rows.Count && start - top <= MostRowsOfUnits && IsUnits(rows[start]))
            start++;

        string[][] units = [.. rows[(top + 1)..start].Select(CellsOf)];
        IEnumerable<string> Said(string name, int column) =>
            units
                .Select(row => row.ElementAtOrDefault(column) ?? "")
                .Where(unit => !SaysNothing().IsMatch(unit) && !name.EndsWith($"_{unit}", StringComparison.OrdinalIgnoreCase));
        string[] names =
        [
            .. CellsOf(rows[top]).Select((name, column) => string.Join(' ', Said(name, column).Prepend(name)).Trim()),
        ];
        return (new TextRow(rows[top].Line, names), top, start);
    }

    private static bool CouldName(TextRow above, TextRow units) =>
        above.FilledCount >= Math.Max(2, units.FilledCount - 1)
        && (IsUnits(above) || (ValueCount(above) == 0 && CellsOf(above).Length >= CellsOf(units).Length));

    /// <summary>Half of the cells are enough, since no list has every unit. The only number among units is 1.</summary>
    private static bool IsUnits(TextRow row)
    {
        string[] cells = [.. CellsOf(row).Where(cell => cell.Length > 0)];

        // Under a gap in the first column, polarisations are the second line of the headings.
        int units = cells.Count(cell =>
            Unit().IsMatch(cell) || (row[0].Length == 0 && ColumnName.Polarisations.Contains(cell.ToLowerInvariant()))
        );
        return (units > 0 || cells.All(cell => cell.Trim('-').Length == 0))
            && 2 * units >= cells.Count(cell => !SaysNothing().IsMatch(cell))
            && cells.All(cell => cell == "1" || !(NumberText.TryParse(cell, out _) || Time().IsMatch(cell)));
    }

    private static string[] CellsOf(TextRow row)
    {
        string first = row[0].TrimStart('#', '!', '%', '/', ' ');
        bool isMarkAlone = first.Length == 0 && row.IsComment;
        return isMarkAlone ? [.. row.Cells.Skip(1)] : [first, .. row.Cells.Skip(1)];
    }

    private static bool IsMarkOrTotal(TextRow row) =>
        row[0].TrimEnd(':').ToUpperInvariant() switch
        {
            "BEGIN" or "END" => row.FilledCount == 1,
            "TOTAL" or "TOTALS" or "SUM" or "COUNT" or "MEAN" or "MEANS" or "AVERAGE" or "AVG" or "MEDIAN" => true,
            "MIN" or "MAX" or "MINIMUM" or "MAXIMUM" or "STD" or "STDEV" or "STDDEV" or "STD DEV" or "STANDARD DEVIATION" => true,
            _ => false,
        };

    private const string TimePattern = @"^([0-9]{1,4}[-/. ]([0-9]{1,2}|[a-z]{3,9})[-/. ][0-9]{1,4}([ t_]|$)|[0-9]{1,2}:[0-9]{2})";

    [GeneratedRegex(TimePattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Time();

    [GeneratedRegex(
        TimePattern + "|^(nan|na|#n/a|null)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimeOrMissing();

    [GeneratedRegex(
        @"^[(\[]?(-*|1|#|n/?a|none|units?:?|unitless|dimensionless|text|ts|rn|smp|avg)[)\]]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SaysNothing();

    [GeneratedRegex(
        @"^([(\[].*[)\]]|[kmg]?hz|dbm?|deg(rees?)?[ _]?[cf]?|°[cf]?|celsius|kelvin|[ckv%]|rad(ians)?"
            + @"|[ckm]?m( ?w\.?e\.?)?|s|u|ohms?"
            + @"|lin(ear)?|counts?|hpa|smp|avg|(kg|g|m[23²³]?|w)[ /]c?[ms][-^0-9²³]*|(utc|gmt)([+-][0-9:]+)?"
            + @"|[a-z]{1,2}[sde]t|local"
            + @"|iso.?8601|\w+ since .*|(yy|dd[-/.]|mm[-/.]|hh:|hhmm)[-/.: ydmhstz]*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Unit();
}

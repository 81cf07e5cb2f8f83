using System.Text.RegularExpressions;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <summary>Reads cells as numbers, with blanks and fill values as missing.</summary>
internal sealed partial class CellReader(DataTable table, IEnumerable<double> ownFills)
{
    private static readonly HashSet<string> Blanks = new(
        ["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "nodata", "missing", "-", "--", "---", "inf", "-inf"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly HashSet<double> _fills = [.. ownFills, .. DeclaredFills(table)];
    private readonly char? _thousandsMark = ThousandsMarkOf(table);

    public static bool IsBlank(string cell) => Blanks.Contains(cell);

    /// <summary>999 may be a pressure or a count, so it is a fill only once it has been added.</summary>
    public bool IsFill(double value) =>
        _fills.Contains(value)
        || Math.Abs(value) >= 1e20
        || value is -99 or -99.9 or -99.99 or -32767 or -32768
        || Math.Ceiling(value) == -999
        || Math.Floor(Math.Abs(value)) is 9999 or 99_999 or 999_999 or 9_999_999;

    public void AddFill(double value) => _fills.Add(value);

    public bool IsMissing(string cell) =>
        IsBlank(cell)
        || (NumberText.TryParse(HasThousands(cell) ? cell.Remove(cell.Length - 4, 1) : cell, out double value) && IsFill(value));

    /// <summary>Text that is no number is refused.</summary>
    public double? Number(TextRow row, int? column) =>
        column is not { } index || IsMissing(row[index]) ? null
        : HasThousands(row[index])
            ? throw table.Error(row, $"{Wording.Quoted(row[index])} seems to have a thousands separator. Save the table without.")
        : table.Number(row, index);

    /// <summary>Whether the cell is like "1,050" in a table whose decimals follow points, or the other way round.</summary>
    public bool HasThousands(string cell) => cell.Length > 4 && cell[^4] == _thousandsMark && ThreeDigits().IsMatch(cell);

    /// <summary>The first few cells that hold anything, to tell what kind of column this is.</summary>
    public string[] Sample(int column) => [.. table.Rows.Select(row => row[column]).Where(cell => !IsMissing(cell)).Take(25)];

    /// <summary>In "Missing values: 12" the number may be a count, so it must be negative or begin with nines.</summary>
    private static IEnumerable<double> DeclaredFills(DataTable table)
    {
        foreach (Match declared in table.Preamble.SelectMany(row => FillDeclaration().Matches(row.Prose)))
        {
            if (NumberText.TryParse(declared.Groups["value"].Value, out double value))
                yield return value;
        }
    }

    private static char? ThousandsMarkOf(DataTable table) =>
        table
            .Rows.Take(100)
            .SelectMany(row => row.Cells)
            .Where(cell => NumberText.TryParse(cell, out _) && !ThreeDigits().IsMatch(cell))
            .SelectMany(cell => cell.Where(letter => letter is '.' or ','))
            .Distinct()
            .ToArray() switch
        {
            ['.'] => ',',
            [','] => '.',
            _ => null,
        };

    [GeneratedRegex(
        @"(missing|fill|no.?data)[ _]?(values?|data)?( is| are)?[ :=]+(?<value>(-[0-9]{2}|99)[0-9]*(\.[0-9]+)?)(?![0-9.]* ?%)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex FillDeclaration();

    [GeneratedRegex("^[-−]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThreeDigits();
}

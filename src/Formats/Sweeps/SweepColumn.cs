using System.Text.RegularExpressions;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>One column of one of a file's tables, with the column that gives its frequencies.</summary>
internal sealed partial record SweepColumn(DataTable Table, int Index, int Frequency, double HertzPerUnit, SweepHeading Heading)
{
    public const string HeaderAdvice = "Name the columns as in 'freq_hz, s11_re, s11_im' or 'Freq (GHz), S21 (dB), S21 (deg)'.";

    // No analyser sweeps below this many hertz, and none above this many megahertz.
    private const double SurelyHertz = 1e6;

    public TracePart Part => Heading.Part;

    public string Description => Table.Describe(Index);

    public double[] Values() => ValuesOf(Table, Index);

    public double[] FrequenciesHz() => Array.ConvertAll(ValuesOf(Table, Frequency), value => value * HertzPerUnit);

    /// <summary>All but the frequencies. Each takes the nearest column of frequencies on its left.</summary>
    public static List<SweepColumn> AllOf(DataTable table, AnalyserPreamble preamble)
    {
        int count = table.Rows.Max(row => row.Cells.ToList().FindLastIndex(cell => cell.Length > 0)) + 1;
        SweepHeading[] headings = [.. Enumerable.Range(0, count).Select(index => SweepHeading.Of(table.Header?[index] ?? ""))];
        int[] frequencies = FindFrequencies(table, headings);
        double[] units = Array.ConvertAll(frequencies, column => HertzPerUnitOf(table, column, preamble));

        List<SweepColumn> columns = [];
        foreach (int index in Enumerable.Range(0, count).Except(frequencies))
        {
            // A name may stand only over the first column of its pair, or over the frequencies.
            SweepHeading heading = headings[index];
            if (index > 0 && heading.Parameter is null && (heading.Trace is null || heading.Trace == headings[index - 1].Trace))
                heading = headings[index] = heading with
                {
                    Parameter = headings[index - 1].Parameter,
                    Trace = headings[index - 1].Trace,
                };
            int left = Math.Max(0, Array.FindLastIndex(frequencies, column => column < index));
            if (heading.Part != TracePart.Frequency && !(index < frequencies[0] && heading.Part == TracePart.Unknown))
                columns.Add(new SweepColumn(table, index, frequencies[left], units[left], heading));
        }
        return IsFromLibreVna(table) ? columns.ConvertAll(InLibreVnaUnits) : columns;
    }

    /// <summary>Whether the heading is spelled like LibreVNA's, whose plain Magnitude is in dB.</summary>
    public bool IsNamedAsByLibreVna => LibreVnaHeading().IsMatch(Table.Header?[Index] ?? "");

    public SweepColumn As(TracePart part) => this with { Heading = Heading with { Part = part } };

    private static double[] ValuesOf(DataTable table, int column) => [.. table.Rows.Select(row => table.Number(row, column))];

    private static int[] FindFrequencies(DataTable table, SweepHeading[] headings)
    {
        // A column of settings, such as "IFBW (Hz)", has the unit but does not sweep.
        int[] named = [.. Enumerable.Range(0, headings.Length).Where(index => headings[index].Part == TracePart.Frequency)];
        int[] swept = Array.FindAll(named, index => table.Rows[0][index] != table.Rows[^1][index]);
        if (named.Length > 0)
            return swept.Length > 0 ? swept : named;
        return headings[0].OtherQuantity is { } other
            ? throw table.Error(table.Header, $"{table.Describe(0)} holds {other}. A sweep of frequency is needed.")
            : [0];
    }

    private static double HertzPerUnitOf(DataTable table, int column, AnalyserPreamble preamble) =>
        table
            .WordsOf(column)
            .Append(preamble.FrequencyUnit ?? "")
            .Select(FrequencyUnit.HertzIn)
            .FirstOrDefault(hertz => hertz is not null)
        ?? (
            ValuesOf(table, column).Max() >= SurelyHertz && !table.IsInRadians(column)
                ? 1
                : throw table.Error(table.Header, $"the frequency in {table.Describe(column)} has no unit. {HeaderAdvice}")
        );

    /// <summary>It ends every line with a comma, which other programs with such headings do not.</summary>
    private static bool IsFromLibreVna(DataTable table) =>
        table.Header?.Cells is [var first, _, .., ""]
        && first.Equals("Frequency", StringComparison.OrdinalIgnoreCase)
        && table.Header.Cells.Skip(1).SkipLast(1).All(title => title.Contains('_', StringComparison.Ordinal));

    private static SweepColumn InLibreVnaUnits(SweepColumn column) =>
        column.IsNamedAsByLibreVna ? column.As(column.Part == TracePart.Phase ? TracePart.Degrees : TracePart.Decibels) : column;

    [GeneratedRegex("^.+_(magnitude|phase)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LibreVnaHeading();
}

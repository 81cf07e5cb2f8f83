using System.Text.RegularExpressions;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Sweeps;

/// <summary>Reads a sweep from a table whose header says what each column holds, as in "S21 (dB)" or "re:Trc1_S11".</summary>
internal static partial class CsvSweepReader
{
    private const string HeaderAdvice = "Name the columns as in 'freq_hz, s11_re, s11_im' or 'Freq (GHz), S21 (dB), S21 (deg)'.";

    // No analyser sweeps below this many hertz, and none above this many megahertz.
    private const double SurelyHertz = 1e6;

    private enum Part
    {
        Unknown,
        Real,
        Imaginary,
        Magnitude,
        Decibels,
        Phase,
        Degrees,
        Radians,
    }

    public static SweepData Read(DataTable table)
    {
        int frequency = table.FindColumn("freq", "frequency", "frequenz", "f", "stimulus", "hz", "khz", "mhz", "ghz") ?? 0;
        double hertz = HertzPerUnit(table, frequency);
        List<Pair> pairs = FindPairs(table, frequency);
        var sweep = new SweepBuilder(table.File, [.. pairs.Select(pair => pair.Name)], table.Rows.Count);
        foreach (TextRow row in table.Rows)
        {
            table.RequireAligned(row);
            sweep.BeginPoint(table.Number(row, frequency) * hertz, row.Line);
            foreach ((int index, Pair pair) in pairs.Index())
                sweep.Add(index, table.Number(row, pair.First), table.Number(row, pair.Second) * pair.SecondScale, pair.Format);
        }
        IEnumerable<string> named = (table.Header?.Cells ?? []).Select(title =>
            ParameterName().Match(title.ToLowerInvariant()).Value
        );
        return sweep.Build() with { NamesPolarisations = named.Any(SweepFile.UsualParameters.ContainsKey) };
    }

    private static double HertzPerUnit(DataTable table, int column) =>
        table.WordsOf(column).Select(FrequencyUnit.HertzIn).FirstOrDefault(hertz => hertz is not null)
        ?? (
            Values(table, column).Max() >= SurelyHertz
                ? 1
                : throw table.Error(table.Header, $"the frequency in {table.Describe(column)} has no unit. {HeaderAdvice}")
        );

    private static List<Pair> FindPairs(DataTable table, int frequency)
    {
        List<Column> columns = [];
        string name = "S11";
        foreach (int index in Enumerable.Range(0, table.Header?.Cells.Count ?? 0).Where(index => index != frequency))
        {
            // A name may stand only over the first column of its pair.
            string title = table.Header![index].ToLowerInvariant();
            Match named = ParameterName().Match(title);
            if (named.Success)
                name = SweepFile.UsualParameters.GetValueOrDefault(named.Value) ?? $"S{named.Groups[1]}{named.Groups[2]}";
            Part part = PartOf(ParameterName().Replace(title, " "));
            if (part != Part.Unknown)
                columns.Add(new Column(index, name, part));
        }
        return columns.Count == 0
            ? [UnnamedPair(table, frequency)]
            : [.. columns.GroupBy(column => column.Name).Select(group => PairOf(table, group.Key, [.. group]))];
    }

    private static Part PartOf(string title)
    {
        string[] words = [.. Letters().Matches(title).Select(word => word.Value)];
        bool Has(params string[] any) => words.Intersect(any).Any();
        return Has("re", "real", "i") ? Part.Real
            : Has("im", "imag", "imaginary", "q") ? Part.Imaginary
            : Has("rad", "radians") ? Part.Radians
            : Has("deg", "degree", "degrees", "°") ? Part.Degrees
            : Has("phase", "ang", "angle", "arg") ? Part.Phase
            : Has("db", "log", "logmag") ? Part.Decibels
            : Has("mag", "magnitude", "lin", "linmag", "abs", "amp", "amplitude") ? Part.Magnitude
            : Part.Unknown;
    }

    private static Pair PairOf(DataTable table, string name, List<Column> columns)
    {
        if (columns.DistinctBy(column => column.Part).Count() < columns.Count)
            throw table.Error(table.Header, $"two columns hold the same part of {name}. {HeaderAdvice}");
        Column? Find(params Part[] parts) => columns.Find(column => parts.Contains(column.Part));
        if (Find(Part.Real) is { } real && Find(Part.Imaginary) is { } imaginary)
            return new Pair(name, real.Index, imaginary.Index, PairFormat.RealImaginary);
        if (Find(Part.Decibels, Part.Magnitude) is not { } size || Find(Part.Phase, Part.Degrees, Part.Radians) is not { } phase)
            throw table.Error(
                table.Header,
                $"{name} needs a real and an imaginary part, or a magnitude and a phase. {HeaderAdvice}"
            );

        if (phase.Part == Part.Phase && Values(table, phase.Index).All(angle => Math.Abs(angle) < 6.3))
            throw table.Error(
                table.Header,
                $"the phase in {table.Describe(phase.Index)} may be in degrees or radians. Add (deg) or (rad) to its name."
            );
        bool isDecibels = size.Part == Part.Decibels || Values(table, size.Index).Any(magnitude => magnitude < 0);
        return new Pair(
            name,
            size.Index,
            phase.Index,
            isDecibels ? PairFormat.DecibelsDegrees : PairFormat.MagnitudeDegrees,
            phase.Part == Part.Radians ? 180 / Math.PI : 1
        );
    }

    /// <summary>
    /// Two unnamed columns that both swing about zero, within the reach of a passive echo, can only be real and imaginary.
    /// </summary>
    private static Pair UnnamedPair(DataTable table, int frequency)
    {
        bool Swings(int column) => Values(table, column).Min() is > -2 and < 0 && Values(table, column).Max() is > 0 and < 2;
        return
            frequency == 0
            && table.Rows.All(row => row.FilledCount <= 3)
            && table.Rows[0].FilledCount == 3
            && Swings(1)
            && Swings(2)
            ? new Pair("S11", 1, 2, PairFormat.RealImaginary)
            : throw table.Error(table.Header, $"the file does not say what its columns hold. {HeaderAdvice}");
    }

    private static IEnumerable<double> Values(DataTable table, int column) => table.Rows.Select(row => table.Number(row, column));

    [GeneratedRegex(@"s[_\[(]?([1-4])[_,]?([1-4])|vv|vh|hv|hh")]
    private static partial Regex ParameterName();

    [GeneratedRegex(@"\p{L}+|°")]
    private static partial Regex Letters();

    private sealed record Column(int Index, string Name, Part Part);

    private sealed record Pair(string Name, int First, int Second, PairFormat Format, double SecondScale = 1);
}

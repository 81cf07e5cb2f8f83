using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <param name="Polarisation">vv, hh, vh or hv.</param>
/// <param name="LowDb">With <paramref name="HighDb"/>, the 90% interval, if the table has one.</param>
public sealed record Sigma0Value(string Polarisation, double Db, double? LowDb, double? HighDb);

/// <summary>One row of a table of σ⁰. What the table lacks is null; fill values are left out.</summary>
/// <param name="Position">The distance along a transect.</param>
public sealed record Sigma0Row(
    int Line,
    double? IncidenceDeg,
    double? FreqGhz,
    string? Band,
    DateTimeOffset? Time,
    double? Position,
    IReadOnlyList<Sigma0Value> Values
)
{
    /// <summary>The words in a column named flags.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];
}

/// <summary>Reads any instrument's table of σ⁰, with a column for each polarisation or with one that names it.</summary>
public sealed class Sigma0Table
{
    private const double SmallestFill = 99;

    // Subtracting noise can leave a linear σ⁰ a little below zero.
    private const double LeastLinear = -0.1;

    private static readonly string[] Blanks = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "-inf"];

    private readonly DataTable _table;
    private readonly Sigma0Columns _columns;
    private readonly List<(Sigma0Column Column, bool IsLinear)> _values;

    private Sigma0Table(DataTable table)
    {
        (_table, _columns) = (table, new Sigma0Columns(table));
        _values = [.. _columns.Values.Select(column => (column, IsLinear(column.Value)))];
    }

    public static IReadOnlyList<Sigma0Row> Read(string path) => Read(DataTable.Read(path));

    public static IReadOnlyList<Sigma0Row> Read(DataTable table) => new Sigma0Table(table).ReadRows();

    private List<Sigma0Row> ReadRows()
    {
        int? incidence = _columns.Incidence,
            frequency = _columns.Frequency,
            band = _columns.Band,
            position = _columns.Position;
        int? flags = _table.FindColumn("flags");
        var times = new TimeColumns(_table, _columns.Date, _columns.Clock);
        List<Sigma0Row> rows = [];
        foreach (TextRow row in _table.Rows)
        {
            _table.RequireAligned(row);
            string? bandName = band is { } named ? row[named] : null;
            rows.Add(
                new Sigma0Row(
                    row.Line,
                    IncidenceDeg(row, incidence),
                    FrequencyGhz(row, frequency),
                    bandName,
                    times.Read(row),
                    Number(row, position),
                    [.. Values(row)]
                )
                {
                    Flags = flags is { } flagged ? row[flagged].Split(' ', StringSplitOptions.RemoveEmptyEntries) : [],
                }
            );
        }

        return rows;
    }

    private IEnumerable<Sigma0Value> Values(TextRow row)
    {
        foreach ((Sigma0Column column, bool isLinear) in _values)
        {
            string polarisation =
                column.Polarisation ?? (_columns.Polarisation is { } index ? row[index].ToLowerInvariant() : "vv");
            if (!Sigma0Columns.Polarisations.Contains(polarisation))
                throw _table.Error(row, $"{Wording.Quoted(polarisation)} is not a polarisation. It must be vv, hh, vh or hv.");
            if (Level(row, column.Value) is not { } value)
                continue;
            if (!isLinear)
                yield return new(polarisation, value, Level(row, column.Low), Level(row, column.High));
            else if (value > 0)
                yield return new(polarisation, 10 * Math.Log10(value), null, null);
        }
    }

    private bool IsLinear(int column)
    {
        if (_columns.Has(column, "db"))
            return false;
        List<double> values = [.. _table.Rows.Select(row => Level(row, column)).OfType<double>()];
        bool mayBeLinear = values.TrueForAll(value => value > LeastLinear);
        if (_columns.Has(column, "linear", "lin") || (mayBeLinear && _columns.Has(column, "m")))
            return true;
        return mayBeLinear && values.Count > 0
            ? throw _table.Error(
                _table.Header,
                $"{_table.Describe(column)} has no clearly negative value, so it may not be in dB. "
                    + "Add (dB) or (linear) to its name."
            )
            : false;
    }

    private double? Number(TextRow row, int? column) =>
        column is not { } index || Blanks.Contains(row[index].ToLowerInvariant()) ? null : _table.Number(row, index);

    private double? Level(TextRow row, int? column) =>
        Number(row, column) is { } level && Math.Abs(level) < SmallestFill ? level : null;

    private double? IncidenceDeg(TextRow row, int? column)
    {
        if (Number(row, column) is not { } angle || Math.Abs(angle) > 360)
            return null;
        double degrees = _table.IsInRadians(column!.Value) ? double.RadiansToDegrees(angle) : angle;
        return degrees is >= 0 and <= 90
            ? degrees
            : throw _table.Error(row, "the incidence must be from 0 (nadir) to 90 degrees.");
    }

    private double? FrequencyGhz(TextRow row, int? column)
    {
        if (Number(row, column) is not (> 0 and double value))
            return null;
        double? named = _table.WordsOf(column!.Value).Select(FrequencyUnit.HertzIn).FirstOrDefault(unit => unit is not null);
        double hertzPerUnit =
            named
            ?? value switch
            {
                >= 1e7 => 1,
                <= 100 => 1e9,
                _ => throw _table.Error(
                    row,
                    $"the frequency in {_table.Describe(column.Value)} has no unit. Add (GHz) or (MHz) to its name."
                ),
            };
        return value * hertzPerUnit / 1e9;
    }
}

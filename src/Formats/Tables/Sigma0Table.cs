using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Tables;

/// <param name="Polarisation">vv, hh, vh or hv.</param>
/// <param name="LowDb">With <paramref name="HighDb"/>, the 90% interval, if the table has one.</param>
public sealed record Sigma0Value(string Polarisation, double Db, double? LowDb, double? HighDb);

/// <summary>One row of a table of σ⁰. What the table lacks is null; fill values are left out.</summary>
/// <param name="Position">The distance along a transect.</param>
public sealed record Sigma0Row(int Line, double? IncidenceDeg, double? FreqGhz, string? Band, DateTimeOffset? Time,
    double? Position, IReadOnlyList<Sigma0Value> Values);

/// <summary>Reads any instrument's table of σ⁰, with a column for each polarisation or with one that names it.</summary>
public sealed class Sigma0Table
{
    private const double SmallestFill = 99;

    private static readonly string[] Polarisations = ["vv", "hh", "vh", "hv"];
    private static readonly string[] Sigma0Words = ["sigma", "sig", "σ", "backscatter", "nrcs", "backscattering", "sigmanought"];
    private static readonly string[] OtherWords = ["low", "high", "far", "snr", "std", "sd", "err", "error", "uncertainty",
        "min", "max", "measured", "start", "stop", "phase", "ratio", "azimuth"];
    private static readonly string[] Blanks = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "-inf"];

    private readonly DataTable _table;
    private readonly int? _polarisation;
    private readonly List<(string? Polarisation, int Value, int? Low, int? High, bool IsLinear)> _columns;

    private Sigma0Table(DataTable table)
    {
        _table = table;
        _polarisation = Find("pol", "polarisation", "polarization", "channel");
        _columns = [.. Polarisations.Where(name => Find(name) is not null).Select(name => Describe(name, Find(name)!.Value))];
        if (_columns.Count == 0 && (Find(Sigma0Words) ?? Find("db")) is { } only) _columns.Add(Describe(null, only));
        if (_columns.Count == 0)
            throw table.Error(
                table.Header, "no column holds σ⁰. Name them as in sigma0_vv_db, or sigma0_db beside a column polarisation.");
    }

    public static IReadOnlyList<Sigma0Row> Read(string path) => new Sigma0Table(DataTable.Read(path)).ReadRows();

    private List<Sigma0Row> ReadRows()
    {
        int? incidence = Find("incidence", "inc") ?? Find("angle", "theta", "θ"),
            frequency = Find("freq", "frequency", "ghz", "mhz");
        int? band = Find("band"), position = Find("distance", "position", "x"), date = Find("date", "datetime", "timestamp"),
            clock = Find("time", "utc");
        string When(TextRow row) =>
            string.Join(' ', new[] { date, clock }.OfType<int>().Distinct().Select(column => row[column])).Trim();
        DateOrder order = TimeText.OrderOf(_table.Rows.Select(When));

        // A column of elapsed seconds is not a date, and nothing here needs it.
        bool hasTimes = date is not null || !_table.Rows.Any(row => NumberText.TryParse(When(row), out _));
        return
        [
            .. _table.Rows.Select(row =>
            {
                _table.RequireAligned(row);
                DateTimeOffset? time = !hasTimes || When(row).Length == 0 || (date is null && When(row).Length <= 8) ? null
                    : TimeText.TryParse(When(row), order, out DateTimeOffset parsed, out string problem) ? parsed
                    : throw _table.Error(row, problem);
                return new Sigma0Row(row.Line, Incidence(row, incidence), FrequencyGhz(row, frequency),
                    band is { } named ? row[named] : null, time, Number(row, position), [.. Values(row)]);
            }),
        ];
    }

    private IEnumerable<Sigma0Value> Values(TextRow row)
    {
        foreach ((string? named, int column, int? low, int? high, bool isLinear) in _columns)
        {
            string polarisation = named ?? (_polarisation is { } index ? row[index].ToLowerInvariant() : "vv");
            if (!Polarisations.Contains(polarisation))
                throw _table.Error(row, $"{Wording.Quoted(polarisation)} is not a polarisation. It must be vv, hh, vh or hv.");
            if (Number(row, column) is { } value && Math.Abs(value) < SmallestFill && (!isLinear || value > 0))
                yield return isLinear
                    ? new(polarisation, 10 * Math.Log10(value), null, null)
                    : new(polarisation, value, Number(row, low), Number(row, high));
        }
    }

    private (string?, int, int?, int?, bool) Describe(string? polarisation, int column)
    {
        IReadOnlyList<string> words = _table.WordsOf(column);
        bool isLinear = words.Contains("linear") || words.Contains("lin");
        List<double> values =
            [.. _table.Rows.Select(row => Number(row, column)).OfType<double>().Where(value => Math.Abs(value) < SmallestFill)];
        if (!isLinear && !words.Contains("db") && values.Count > 0 && values.TrueForAll(value => value > 0))
            throw _table.Error(_table.Header,
                $"{_table.Describe(column)} has no negative value, so it may not be in dB. Add (dB) or (linear) to its name.");
        int? Bound(string side) =>
            Columns().FirstOrDefault(
                other => _table.WordsOf(other!.Value).Where(word => word != side).SequenceEqual(words) && other != column);
        return (polarisation, column, Bound("low"), Bound("high"), isLinear);
    }

    private IEnumerable<int?> Columns() => Enumerable.Range(0, _table.Header?.Cells.Count ?? 0).Cast<int?>();

    private int? Find(params string[] any) =>
        Columns().FirstOrDefault(column =>
            _table.WordsOf(column!.Value) is var words && words.Intersect(any).Any() && !words.Intersect(OtherWords).Any());

    private double? Number(TextRow row, int? column) =>
        column is not { } index || Blanks.Contains(row[index].ToLowerInvariant()) ? null : _table.Number(row, index);

    private double? Incidence(TextRow row, int? column) => Number(row, column) is not { } angle || Math.Abs(angle) > 360 ? null
        : _table.WordsOf(column!.Value).Contains("rad") ? double.RadiansToDegrees(angle)
        : angle;

    private double? FrequencyGhz(TextRow row, int? column)
    {
        if (Number(row, column) is not { } value) return null;
        double? hertz = _table.WordsOf(column!.Value).Select(Sweeps.SweepBuilder.HertzIn)
            .FirstOrDefault(unit => unit is not null);
        return value * (hertz
            ?? (value >= 1e7
                ? 1
                : value <= 100
                    ? 1e9
                    : throw _table.Error(row,
                        $"the frequency in {_table.Describe(column.Value)} has no unit. Add (GHz) or (MHz) to its name."))) / 1e9;
    }
}

using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Formats.Tables;

/// <param name="Polarisation">vv, hh, vh or hv.</param>
/// <param name="LowDb">With <paramref name="HighDb"/>, the 90% interval, if the table has one.</param>
public sealed record Sigma0Value(string Polarisation, double Db, double? LowDb, double? HighDb);

/// <summary>One band and angle of one line of a table of σ⁰. What the table lacks is null; fill values are left out.</summary>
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

    /// <summary>The columns with no role, each as a double or a string. No key is one of a result's own.</summary>
    public IReadOnlyList<KeyValuePair<string, object>> Others { get; init; } = [];

    /// <summary>Whether the table gives each polarisation a line of its own.</summary>
    public bool IsOnePolarisation { get; init; }
}

/// <summary>
/// Reads any instrument's table of σ⁰. Polarisation, angle and band may each be a column, or a part of the columns' names.
/// </summary>
public sealed class Sigma0Table
{
    private readonly ColumnRoles _roles;
    private readonly CellReader _cells;
    private readonly TimeColumns? _times;
    private readonly GeometryColumns _geometry;
    private readonly Sigma0Columns _levels;
    private readonly List<IGrouping<Series, Sigma0Column>> _series;
    private readonly Dictionary<Series, List<CarriedColumn>> _carried;
    private readonly PolarisationColumns? _polarisation;
    private readonly int? _band;
    private readonly int? _position;
    private readonly int? _flags;

    private Sigma0Table(DataTable table, TableOptions options)
    {
        foreach (TextRow row in table.Rows)
            table.RequireAligned(row);
        (_roles, _cells) = (new ColumnRoles(table, options), new CellReader(table, options.FillValues));
        _times = new TimeRoles(_roles, _cells).Take();
        _levels = new Sigma0Columns(_roles, _cells);
        List<Sigma0Column> columns = _levels.Take();

        _geometry = new GeometryColumns(_roles, _cells);
        if (columns.Exists(column => column.Name.AngleDeg is null))
            _geometry.TakeIncidence();
        if (columns.Exists(column => column.Name.FreqGhz is null))
            _geometry.TakeFrequency();
        if (!_geometry.HasIncidence && options.IncidenceDeg is null)
            columns = BareAngles.Read(columns, _geometry.HasFrequency);
        _series =
        [
            .. columns.GroupBy(column => columns.Select(first => first.Series).First(first => IsSame(first, column.Series))),
        ];
        RefuseOneFrequencyForSeveralBands(columns);

        if (columns[0].Polarisation is null)
            _polarisation = new PolarisationColumns(_roles, _cells);
        _band = Take("the band's name", column => Only(column, ["band"], "name", "radar", "id", "freq", "frequency"));
        _flags = _roles.Find("the flags", column => Only(column, ["flags"]));
        if (_flags is { } flags && table.Rows.SelectMany(FlagsOf).All(Flag.Explanations.ContainsKey))
            _roles.Take(flags, "the flags");
        _position = _roles
            .Free.Cast<int?>()
            .FirstOrDefault(column =>
                Only(column!.Value, ["distance", "position", "x"], "along", "transect", "track", "m", "km")
            );

        int[] others = [.. _roles.Free.Where(column => _cells.Sample(column).Length > 0)];
        _carried = CarriedColumn.BySeries(_roles, others, _series.ConvertAll(series => series.Key));
        string[] keys = [.. _carried.Values.SelectMany(own => own).Select(column => column.Key).Distinct()];
        foreach (string note in _roles.Notes.Concat(Sigma0Notes.Of(_roles, columns, _polarisation?.IsNamed == true, keys)))
            options.Tell?.Invoke($"{table.File}: {note}");
    }

    public static IReadOnlyList<Sigma0Row> Read(string path) => Read(DataTable.Read(path));

    public static IReadOnlyList<Sigma0Row> Read(DataTable table) => Read(table, new TableOptions());

    /// <returns>For each line, a row for each band and angle that the headings name.</returns>
    public static IReadOnlyList<Sigma0Row> Read(DataTable table, TableOptions options) =>
        [.. table.Rows.SelectMany(new Sigma0Table(table, options).RowsOf)];

    private static bool IsSame(Series one, Series other) =>
        one.Label.Equals(other.Label, StringComparison.OrdinalIgnoreCase) && one with { Label = other.Label } == other;

    private int? Take(string role, params Func<int, bool>[] tests) =>
        _roles.Find(role, tests) is { } column ? _roles.Take(column, role) : null;

    private bool Only(int column, string[] any, params string[] beside) =>
        _roles.Names[column].Has(any) && _roles.Names[column].HasOnly([.. any, .. beside]);

    private string[] FlagsOf(TextRow row) =>
        _flags is { } flags ? row[flags].Split(' ', StringSplitOptions.RemoveEmptyEntries) : [];

    private void RefuseOneFrequencyForSeveralBands(List<Sigma0Column> columns)
    {
        Sigma0Column[] bands =
        [
            .. columns
                .Where(column => column.Name.FreqGhz is null && column.Name.Has(ColumnName.BandLetters))
                .DistinctBy(column => column.Name.Words.First(ColumnName.BandLetters.Contains)),
        ];
        if (_geometry.HasFrequency && bands is [var one, var other, ..] && _roles.Options.BandsGhz.Count == 0)
        {
            throw _roles.Error(
                $"{_roles.Quoted(one.Index)} and {_roles.Quoted(other.Index)} are two bands, but a row has one frequency. "
                    + "Give each its own with --band-ghz."
            );
        }
    }

    private IEnumerable<Sigma0Row> RowsOf(TextRow row)
    {
        (DateTimeOffset? time, double? angle, double? freqGhz) = (
            _times?.Read(row),
            _geometry.IncidenceDeg(row),
            _geometry.FrequencyGhz(row)
        );
        double? position =
            _position is { } along && NumberText.TryParse(row[along], out double distance) && !_cells.IsFill(distance)
                ? distance
                : null;
        foreach (IGrouping<Series, Sigma0Column> columns in _series)
        {
            Series series = columns.Key;
            string name = $"{(_band is { } band ? row[band] : "")} {series.Label}".Trim();
            if (name.Length > 0 && series.FreqGhz is { } named)
                name += $" {Wording.Number(named)} GHz";
            yield return new Sigma0Row(
                row.Line,
                series.AngleDeg ?? angle ?? _roles.Options.IncidenceDeg,
                _roles.Options.BandsGhz.TryGetValue(name, out double chosen) ? chosen : series.FreqGhz ?? freqGhz,
                name.Length > 0 ? name : null,
                time,
                position,
                [.. columns.Select(column => ValueOf(row, column)).OfType<Sigma0Value>()]
            )
            {
                Flags = FlagsOf(row),
                IsOnePolarisation = _polarisation?.IsInRows == true,
                Others =
                [
                    .. _carried[series]
                        .Select(column => KeyValuePair.Create(column.Key, column.Read(row, _cells)!))
                        .Where(pair => pair.Value is not null),
                ],
            };
        }
    }

    private Sigma0Value? ValueOf(TextRow row, Sigma0Column column)
    {
        double? Db(int? index) =>
            _levels.Level(row, index) is not { } level ? null
            : !column.IsLinear ? level
            : level > 0 ? 10 * Math.Log10(level)
            : null;
        if (Db(column.Index) is not { } db)
            return null;
        string polarisation = column.Polarisation ?? _polarisation!.Of(row);
        return ColumnName.Polarisations.Contains(polarisation)
            ? new Sigma0Value(polarisation, db, Db(column.Low), Db(column.High))
            : throw _roles.Table.Error(
                row,
                $"{Wording.Quoted(polarisation)} is not a polarisation. It must be vv, hh, vh or hv."
            );
    }
}

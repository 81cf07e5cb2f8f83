using SnowRadar.Formats.Text;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace SnowRadar.Formats.Products;

/// <summary>One place along the band axis. Two frequencies under one name are two bands.</summary>
internal sealed record GridBand(string Name, double? FreqGhz, double? StartGhz, double? StopGhz);

/// <summary>Gives each result a cell of its own, at its own time, band and incidence.</summary>
internal sealed class NetCdfGrid
{
    private const int MostCells = 20_000_000;

    // A name that is used again after this long is another scan's.
    private static readonly TimeSpan LongestScan = TimeSpan.FromHours(3);

    private readonly IReadOnlyList<Row> _rows;
    private readonly int[] _cells;

    /// <param name="rows">In the order of their times.</param>
    public NetCdfGrid(IReadOnlyList<Row> rows)
    {
        _rows = rows;
        Bands =
        [
            .. rows.Select(BandOf).Distinct().OrderBy(band => band.FreqGhz).ThenBy(band => band.Name, StringComparer.Ordinal),
        ];
        Angles = [.. rows.Select(AngleOf).Distinct().Order()];
        Dictionary<GridBand, int> bandIndex = Bands.Index().ToDictionary(band => band.Item, band => band.Index);
        long[] places =
        [
            .. rows.Select(row => (long)bandIndex[BandOf(row)] * Angles.Length + Array.BinarySearch(Angles, AngleOf(row))),
        ];

        DateTimeOffset[] own = [.. rows.Select(row => TimeOf(row, "time")).OfType<DateTimeOffset>()];
        DateTimeOffset[]? starts = own.Length == rows.Count ? ScanStarts(own, places) : null;
        Times = starts is null ? null : [.. starts.Distinct().Order()];
        int[] steps = starts is null
            ? UndatedSteps(places)
            : Array.ConvertAll(starts, start => Array.BinarySearch(Times!, start));

        Dictionary<(int, long), int> counts = [];
        int[] repeats = [.. steps.Zip(places).Select(cell => (counts[cell] = counts.GetValueOrDefault(cell) + 1) - 1)];
        Dimensions[Times is null ? "scan" : "time"] = steps.Max() + 1;
        (Dimensions["band"], Dimensions["incidence"]) = (Bands.Length, Angles.Length);
        int mostRepeats = repeats.Max() + 1;
        if (mostRepeats > 1)
            Dimensions["repeat"] = mostRepeats;
        if (Dimensions.Values.Aggregate(1.0, (product, length) => product * length) > MostCells)
            throw new InputException($"the grid would have more than {MostCells} cells. Choose fewer results, or export CSV.");
        _cells =
        [
            .. rows.Select(
                (_, i) => (int)(((long)steps[i] * Bands.Length * Angles.Length + places[i]) * mostRepeats + repeats[i])
            ),
        ];
    }

    public OrderedDictionary<string, int> Dimensions { get; } = [];

    /// <summary>Null unless every result has a time.</summary>
    public DateTimeOffset[]? Times { get; }

    public GridBand[] Bands { get; }

    public double[] Angles { get; }

    public static DateTimeOffset? TimeOf(Row row, string key) =>
        row.GetValueOrDefault(key) is string text && TimeText.TryParse(text, out DateTimeOffset time, out _)
            ? time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMicrosecond))
            : null;

    public T[] Fill<T>(T missing, Func<Row, T> read)
    {
        T[] values = [.. Enumerable.Repeat(missing, Dimensions.Values.Aggregate(1, (product, length) => product * length))];
        foreach ((int index, Row row) in _rows.Index())
            values[_cells[index]] = read(row);
        return values;
    }

    /// <summary>The rows of each step of time, or each scan, in the order of the axis.</summary>
    public IEnumerable<IEnumerable<Row>> RowsByStep()
    {
        int cellsInStep = Dimensions.Values.Skip(1).Aggregate(1, (product, length) => product * length);
        return _rows.Index().GroupBy(row => _cells[row.Index] / cellsInStep, row => row.Item).OrderBy(step => step.Key);
    }

    private static double AngleOf(Row row) => (double)row["incidence_deg"];

    private static GridBand BandOf(Row row) =>
        new(
            string.Join('/', ((string[])["node", "radar", "band"]).Select(key => row.GetValueOrDefault(key)).OfType<string>()),
            row.GetValueOrDefault("freq_ghz") as double?,
            row.GetValueOrDefault("start_ghz") as double?,
            row.GetValueOrDefault("stop_ghz") as double?
        );

    private static (object? Node, object? Scan) ScanOf(Row row) => (row.GetValueOrDefault("node"), row.GetValueOrDefault("scan"));

    /// <summary>
    /// The looks of a named scan share its start, until one repeats a band and an angle. Others keep their own.
    /// </summary>
    private DateTimeOffset[] ScanStarts(DateTimeOffset[] times, long[] places)
    {
        Dictionary<(object?, object?), (DateTimeOffset Start, HashSet<long> Places)> scans = [];
        var starts = new DateTimeOffset[times.Length];
        foreach ((int i, Row row) in _rows.Index())
        {
            starts[i] = times[i];
            if (ScanOf(row).Scan is null)
                continue;
            if (
                scans.TryGetValue(ScanOf(row), out var scan)
                && times[i] - scan.Start <= LongestScan
                && scan.Places.Add(places[i])
            )
                starts[i] = scan.Start;
            else
                scans[ScanOf(row)] = (times[i], [places[i]]);
        }
        return starts;
    }

    private int[] UndatedSteps(long[] places)
    {
        Dictionary<((object?, object?), object?), int> stepOfScan = [];
        HashSet<(int Step, long Place)> taken = [];
        int[] steps = new int[places.Length];
        int count = 0;
        foreach ((int i, Row row) in _rows.Index())
        {
            var scan = (ScanOf(row), row.ContainsKey("scan") ? null : row.GetValueOrDefault("time"));
            if (!stepOfScan.TryGetValue(scan, out steps[i]) || taken.Contains((steps[i], places[i])))
                steps[i] = stepOfScan[scan] = count++;
            taken.Add((steps[i], places[i]));
        }
        return steps;
    }
}

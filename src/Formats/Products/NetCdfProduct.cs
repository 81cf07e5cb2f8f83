using System.Text;
using System.Text.Json.Nodes;
using SnowRadar.Formats.Text;
using SnowRadar.Telemetry.Messages;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace SnowRadar.Formats.Products;

/// <summary>Results as CF-NetCDF, on a grid of time, band and incidence. One step of time is one scan.</summary>
public sealed class NetCdfProduct
{
    private const double Missing = 9.969209968386869e36;
    private const string TimeUnits = "seconds since 1970-01-01 00:00:00 UTC";
    private const int MostCells = 20_000_000;

    // The sign bit is left to the fill value.
    private const int FlagsInVariable = 31;

    private static readonly string[] OnAxes = ["incidence_deg", "freq_ghz", "start_ghz", "stop_ghz"];

    // They name the axes, or a single record.
    private static readonly string[] NotProvenance = ["id", "node", "radar", "band", "scan", "boot_id"];

    private readonly NetCdfFile _file = new();
    private readonly List<Row> _rows;
    private readonly int[] _cells;
    private readonly string[] _grid;

    private NetCdfProduct(List<Row> rows)
    {
        _rows = rows;
        bool hasTime = rows.TrueForAll(row => SecondsOf(row) is not null);
        List<Row> bands = [.. rows.DistinctBy(BandOf).OrderBy(row => (double)row["freq_ghz"])];
        List<string> names = bands.ConvertAll(BandOf);
        List<double> angles = [.. rows.Select(row => (double)row["incidence_deg"]).Distinct().Order()];
        int[] places =
        [
            .. rows.Select(row => names.IndexOf(BandOf(row)) * angles.Count + angles.BinarySearch((double)row["incidence_deg"])),
        ];
        int[] steps = AssignSteps(places, out List<double> times);
        if ((long)times.Count * bands.Count * angles.Count > MostCells)
            throw new InputException($"the grid would have more than {MostCells} cells. Choose fewer results, or export CSV.");
        _cells = [.. places.Zip(steps, (place, step) => step * bands.Count * angles.Count + place)];

        _grid = [hasTime ? "time" : "scan", "band", "incidence"];
        (_file.Dimensions[_grid[0]], _file.Dimensions["band"], _file.Dimensions["incidence"]) = (
            times.Count,
            bands.Count,
            angles.Count
        );
        if (hasTime)
            _file.Add(
                "time",
                ["time"],
                times.ToArray,
                new()
                {
                    ["standard_name"] = "time",
                    ["long_name"] = "start of the scan",
                    ["units"] = TimeUnits,
                    ["calendar"] = "standard",
                    ["axis"] = "T",
                }
            );
        _file.Add(
            "incidence",
            ["incidence"],
            angles.ToArray,
            new()
            {
                ["standard_name"] = "angle_of_incidence",
                ["long_name"] = "commanded angle from nadir",
                ["units"] = "degree",
            }
        );
        AddText("band_name", ["band"], [.. names]);
        foreach (string key in OnAxes[1..])
            _file.Add(
                key,
                ["band"],
                () => bands.Select(row => (double)row[key]).ToArray(),
                new() { ["long_name"] = $"{key[..^4]} of the band", ["units"] = "GHz" }
            );
        if (hasTime)
            AddTimes("look_time", "start of the look", "time");
    }

    /// <param name="results">At least one.</param>
    /// <param name="source">The program and its version.</param>
    public static void Write(Stream output, IEnumerable<JsonObject> results, IEnumerable<string> knownFlags, string source)
    {
        var product = new NetCdfProduct([.. results.Select(FlatRow.Cells).OrderBy(row => SecondsOf(row))]);
        // A flag from a newer node has no bit of its own, but must still show.
        string[] flags = [.. knownFlags, "other"];
        Dictionary<string, string[]> flagVariables = flags
            .Chunk(FlagsInVariable)
            .Index()
            .ToDictionary(chunk => chunk.Index == 0 ? "flags" : $"flags_{chunk.Index + 1}", chunk => chunk.Item);
        product.AddQuantities(flagVariables.Keys);
        foreach (string key in KeysOf<DateTimeOffset>().Where(key => key != "time" && product.Has(key)))
            product.AddTimes(key, key.Replace('_', ' '), key);
        foreach ((string variable, string[] names) in flagVariables)
            product.AddFlags(variable, names, flags);
        foreach (string key in KeysOf<string>().Except(NotProvenance).Append("scan"))
        {
            if (product.Has(key))
                product.AddText(
                    key == "scan" ? "scan_id" : key,
                    product._grid,
                    product.Fill("", row => FlatRow.Text(row.GetValueOrDefault(key)))
                );
        }
        Row attributes = product._file.Attributes;
        (attributes["Conventions"], attributes["title"], attributes["source"]) = (
            "CF-1.8",
            "Calibrated radar backscatter from snow and ice",
            source
        );
        attributes["history"] = $"Written by {source}";
        attributes["comment"] =
            "vh is receive V, transmit H. The Mueller matrix is in modified Stokes form, with sigma0_vv = 4 pi mueller_11.";
        product._file.Write(output);
    }

    private static IEnumerable<string> KeysOf<T>() =>
        Fields.OfResults.Where(field => field.ValueType == typeof(T)).Select(field => field.Key);

    private static double? SecondsOf(Row row, string key = "time") =>
        row.GetValueOrDefault(key) is string text && TimeText.TryParse(text, out DateTimeOffset time, out _)
            ? time.ToUnixTimeMilliseconds() / 1000.0
            : null;

    private static string BandOf(Row row) =>
        string.Join('/', ((string[])["node", "radar", "band"]).Select(key => row.GetValueOrDefault(key)).OfType<string>());

    /// <summary>A scan's looks share a step, unless one of them repeats a band and an angle.</summary>
    private int[] AssignSteps(int[] places, out List<double> times)
    {
        Dictionary<string, int> stepOfScan = [];
        HashSet<(int Step, int Place)> taken = [];
        int[] steps = new int[places.Length];
        times = [];
        foreach ((int index, Row row) in _rows.Index())
        {
            string scan = FlatRow.Text(row.GetValueOrDefault("scan"));
            if (!stepOfScan.TryGetValue(scan, out steps[index]) || taken.Contains((steps[index], places[index])))
            {
                // A coordinate must rise, even where two nodes began in the same millisecond.
                steps[index] = stepOfScan[scan] = times.Count;
                times.Add(Math.Max(SecondsOf(row) ?? 0, times.Count > 0 ? times[^1] + 0.001 : double.MinValue));
            }
            taken.Add((steps[index], places[index]));
        }
        return steps;
    }

    private bool Has(string key) => _rows.Exists(row => row.ContainsKey(key));

    private void AddTimes(string name, string longName, string key) =>
        _file.Add(
            name,
            _grid,
            () => Fill(Missing, row => SecondsOf(row, key) ?? Missing),
            new()
            {
                ["long_name"] = longName,
                ["units"] = TimeUnits,
                ["_FillValue"] = new[] { Missing },
            }
        );

    private void AddQuantities(IEnumerable<string> flagVariables)
    {
        List<string> keys =
        [
            .. FlatRow.Columns(_rows).Except(OnAxes).Where(key => _rows.Exists(row => row.GetValueOrDefault(key) is double)),
        ];
        foreach (string key in keys)
        {
            Field? field = Fields.Find(Channel.Result, key);
            string?[] interval = [field?.LowKey, field?.HighKey];
            var attributes = new Row
            {
                ["long_name"] = CfWording.LongNameOf(key),
                ["units"] = CfWording.UnitsOf(key, field),
                ["_FillValue"] = new[] { Missing },
                ["coordinates"] = "band_name freq_ghz",
                ["ancillary_variables"] = string.Join(' ', [.. interval.OfType<string>().Where(keys.Contains), .. flagVariables]),
            };
            if (field?.CfName is { } standardName)
                attributes["standard_name"] = standardName;
            _file.Add(key, _grid, () => Fill(Missing, row => row.GetValueOrDefault(key) as double? ?? Missing), attributes);
        }
    }

    private void AddFlags(string variable, string[] names, string[] all)
    {
        static string[] FlagsOf(Row row) =>
            FlatRow.Text(row.GetValueOrDefault("flags")).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        int BitOf(string flag) => Array.IndexOf(names, all.Contains(flag) ? flag : all[^1]) is >= 0 and int bit ? 1 << bit : 0;
        _file.Add(
            variable,
            _grid,
            () => Fill(-1, row => FlagsOf(row).Aggregate(0, (bits, flag) => bits | BitOf(flag))),
            new()
            {
                ["long_name"] = "reasons to doubt the result",
                ["flag_masks"] = names.Select(BitOf).ToArray(),
                ["flag_meanings"] = string.Join(' ', names),
                ["_FillValue"] = (int[])[-1],
            }
        );
    }

    private void AddText(string name, string[] dimensions, string[] texts)
    {
        int width = _file.Dimensions[$"{name}_length"] = Math.Max(1, texts.Max(Encoding.UTF8.GetByteCount));
        _file.Add(
            name,
            [.. dimensions, $"{name}_length"],
            () =>
            {
                byte[] letters = new byte[texts.Length * width];
                for (int i = 0; i < texts.Length; i++)
                    Encoding.UTF8.GetBytes(texts[i], letters.AsSpan(i * width));
                return letters;
            },
            new() { ["long_name"] = name.Replace('_', ' '), ["_Encoding"] = "utf-8" }
        );
    }

    private T[] Fill<T>(T missing, Func<Row, T> read)
    {
        T[] values = [.. Enumerable.Repeat(missing, _grid.Aggregate(1, (product, name) => product * _file.Dimensions[name]))];
        foreach ((int index, Row row) in _rows.Index())
            values[_cells[index]] = read(row);
        return values;
    }
}

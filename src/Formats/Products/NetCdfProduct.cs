using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SnowRadar.Telemetry.Messages;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace SnowRadar.Formats.Products;

/// <summary>Results as CF-NetCDF, on a grid of time, band and incidence. One step of time is one scan.</summary>
public sealed partial class NetCdfProduct
{
    private const double Missing = 9.969209968386869e36;
    private const int MostTextBytes = 1 << 30;

    // The sign bit is left to the fill value.
    private const int FlagsInVariable = 31;

    private static readonly string[] OnAxes = ["incidence_deg", "freq_ghz", "start_ghz", "stop_ghz"];

    // They name the axes, or a single record.
    private static readonly string[] NotProvenance = ["id", "node", "radar", "band", "scan", "boot_id"];

    private readonly NetCdfFile _file = new();
    private readonly List<Row> _rows;
    private readonly NetCdfGrid _grid;
    private readonly string[] _dimensions;
    private readonly string _coordinates;

    private NetCdfProduct(List<Row> rows)
    {
        (_rows, _grid) = (rows, new NetCdfGrid(rows));
        _dimensions = [.. _grid.Dimensions.Keys];
        foreach ((string name, int length) in _grid.Dimensions)
            _file.Dimensions[name] = length;
        if (_grid.Times is { } times)
        {
            var clock = new CfTime(times);
            _file.Add(
                "time",
                ["time"],
                () => Array.ConvertAll(times, clock.CountOf),
                new()
                {
                    ["standard_name"] = "time",
                    ["long_name"] = "start of the scan",
                    ["units"] = clock.Units,
                    ["calendar"] = "standard",
                    ["axis"] = "T",
                }
            );
        }
        _file.Add(
            "incidence",
            ["incidence"],
            () => _grid.Angles,
            new()
            {
                ["standard_name"] = "angle_of_incidence",
                ["long_name"] = "commanded angle from nadir",
                ["units"] = "degree",
            }
        );
        AddBands();
        _coordinates = Has("freq_ghz") ? "band_name freq_ghz" : "band_name";
        if (Has("time"))
            AddTimes("look_time", "start of the look", "time");
    }

    /// <param name="results">At least one.</param>
    /// <param name="source">The program and its version.</param>
    public static void Write(Stream output, IEnumerable<JsonObject> results, IEnumerable<string> knownFlags, string source)
    {
        var product = new NetCdfProduct([.. results.Select(FlatRow.Cells).OrderBy(row => NetCdfGrid.TimeOf(row, "time"))]);
        // A flag from a newer node has no bit of its own, but must still show.
        string[] flags = [.. knownFlags, "other"];
        Dictionary<string, string[]> flagVariables = flags
            .Chunk(FlagsInVariable)
            .Index()
            .ToDictionary(chunk => chunk.Index == 0 ? "flags" : $"flags_{chunk.Index + 1}", chunk => chunk.Item);
        foreach (string key in KeysOf<DateTimeOffset>().Where(key => key != "time" && product.Has(key)))
            product.AddTimes(key, key.Replace('_', ' '), key);
        foreach ((string variable, string[] names) in flagVariables)
            product.AddFlags(variable, names, flags);
        if (product.Has("scan"))
            product.AddTexts("scan_id", "scan");
        product.AddHeadline();
        product.AddQuantities(flagVariables.Keys);
        Row attributes = product._file.Attributes;
        (attributes["Conventions"], attributes["title"], attributes["source"]) = (
            "CF-1.8",
            "Calibrated radar backscatter from snow and ice",
            source
        );
        attributes["history"] = $"Written by {source}";
        attributes["comment"] =
            "vh is receive V, transmit H. The Mueller matrix is in modified Stokes form, with sigma0_vv = 4 pi mueller_11. "
            + "Select a frequency in GHz by band. Looks stand at the start of their scan, and look_time has their own.";
        product._file.Write(output);
    }

    private static IEnumerable<string> KeysOf<T>() =>
        Fields.OfResults.Where(field => field.ValueType == typeof(T)).Select(field => field.Key);

    private bool Has(string key) => _rows.Exists(row => row.ContainsKey(key));

    /// <summary>
    /// Only a dimension's own variable can be selected by, so <c>band</c> holds the frequency, or else the name.
    /// </summary>
    private void AddBands()
    {
        GridBand[] bands = _grid.Bands;
        string[] names = Array.ConvertAll(bands, band => band.Name);
        if (Array.TrueForAll(bands, band => band.FreqGhz is not null))
        {
            _file.Add(
                "band",
                ["band"],
                () => Array.ConvertAll(bands, band => band.FreqGhz!.Value),
                new()
                {
                    ["standard_name"] = "radiation_frequency",
                    ["long_name"] = "centre of the band",
                    ["units"] = "GHz",
                }
            );
        }
        else
        {
            AddText("band", ["band"], names);
        }
        AddText("band_name", ["band"], names);

        (string Key, Func<GridBand, double?> Read)[] edges =
        [
            ("freq_ghz", band => band.FreqGhz),
            ("start_ghz", band => band.StartGhz),
            ("stop_ghz", band => band.StopGhz),
        ];
        foreach ((string key, Func<GridBand, double?> read) in edges.Where(edge => Has(edge.Key)))
        {
            _file.Add(
                key,
                ["band"],
                () => Array.ConvertAll(bands, band => read(band) ?? Missing),
                new()
                {
                    ["long_name"] = $"{key[..^4]} of the band",
                    ["units"] = "GHz",
                    ["_FillValue"] = new[] { Missing },
                }
            );
        }
    }

    private void AddTimes(string name, string longName, string key)
    {
        var clock = new CfTime([.. _rows.Select(row => NetCdfGrid.TimeOf(row, key)).OfType<DateTimeOffset>()]);
        _file.Add(
            name,
            _dimensions,
            () => _grid.Fill(Missing, row => NetCdfGrid.TimeOf(row, key) is { } time ? clock.CountOf(time) : Missing),
            new()
            {
                ["long_name"] = longName,
                ["units"] = clock.Units,
                ["_FillValue"] = new[] { Missing },
            }
        );
    }

    private void AddQuantities(IEnumerable<string> flagVariables)
    {
        List<string> keys =
        [
            .. FlatRow.Columns(_rows).Except([.. OnAxes, .. NotProvenance, .. KeysOf<DateTimeOffset>(), "flags"]),
        ];
        foreach (string key in keys)
        {
            // A table's column may hold both, such as a depth that is "trace" on some days.
            bool hasNumbers = _rows.Exists(row => row.GetValueOrDefault(key) is double);
            if (hasNumbers)
                AddNumbers(key, keys, flagVariables);
            if (_rows.Exists(row => row.GetValueOrDefault(key) is string or bool))
                AddTexts(FreeName(hasNumbers ? $"{key}_text" : key), key);
        }
    }

    private void AddNumbers(string key, List<string> keys, IEnumerable<string> flagVariables)
    {
        Field? field = Fields.Find(Channel.Result, key);
        string?[] interval = [field?.LowKey, field?.HighKey];
        Row attributes = new()
        {
            ["long_name"] = CfWording.LongNameOf(key, field),
            ["_FillValue"] = new[] { Missing },
            ["coordinates"] = _coordinates,
            ["ancillary_variables"] = string.Join(' ', [.. interval.OfType<string>().Where(keys.Contains), .. flagVariables]),
        };
        if (CfWording.UnitsOf(key, field) is { } units)
            attributes["units"] = units;
        if (field?.CfName is { } standardName)
            attributes["standard_name"] = standardName;
        _file.Add(
            FreeName(key),
            _dimensions,
            () => _grid.Fill(Missing, row => row.GetValueOrDefault(key) as double? ?? Missing),
            attributes
        );
    }

    private void AddTexts(string name, string key) =>
        AddText(name, _dimensions, _grid.Fill("", row => FlatRow.Text(row.GetValueOrDefault(key))));

    /// <summary>A key from a table or a newer node may be no valid name, or that of an axis.</summary>
    private string FreeName(string key)
    {
        string name = NotInName().Replace(key, "_");
        while (name is [] or ['_', ..] || _file.Has(name) || _file.Has($"{name}_length"))
            name = $"table_{name}";
        return name;
    }

    private void AddFlags(string variable, string[] names, string[] all)
    {
        static string[] FlagsOf(Row row) =>
            FlatRow.Text(row.GetValueOrDefault("flags")).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        int BitOf(string flag) => Array.IndexOf(names, all.Contains(flag) ? flag : all[^1]) is >= 0 and int bit ? 1 << bit : 0;
        _file.Add(
            variable,
            _dimensions,
            () => _grid.Fill(-1, row => FlagsOf(row).Aggregate(0, (bits, flag) => bits | BitOf(flag))),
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
        if ((long)width * texts.Length > MostTextBytes)
            throw new InputException(
                $"the text of {name} is too long for a grid of this size. Choose fewer results, or export CSV."
            );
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

    [GeneratedRegex("[^A-Za-z0-9_]")]
    private static partial Regex NotInName();
}

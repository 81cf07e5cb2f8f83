using SnowRadar.Telemetry.Messages;
using Row = System.Collections.Generic.OrderedDictionary<string, object>;

namespace SnowRadar.Formats.Products;

public sealed partial class NetCdfProduct
{
    private static readonly string[] OverTime = ["time"];

    /// <summary>Each scan's headline, as variables of time alone. Several nodes have no one headline.</summary>
    private void AddHeadline()
    {
        if (_grid.Times is null || _rows.Select(row => row.GetValueOrDefault("node")).Distinct().Count() > 1)
            return;
        Dictionary<string, SnowReading>[] scans = [.. _grid.RowsByStep().Select(SnowScans.HeadlineOf)];
        foreach (string key in SnowHeadline.Amounts.Select(field => field.Key).Append(SnowHeadline.Wet))
        {
            SnowReading?[] readings = Array.ConvertAll(scans, scan => scan.GetValueOrDefault(key));
            if (Array.TrueForAll(readings, reading => reading is null))
                continue;
            string name = $"headline_{key}";
            AddText($"{name}_doubts", OverTime, Array.ConvertAll(readings, reading => string.Join(' ', reading?.Flags ?? [])));
            if (Fields.Find(Channel.Result, key) is { } field)
                AddHeadlineAmount(name, field, readings);
            else
                AddWetness(name, readings);
        }
    }

    private void AddHeadlineAmount(string name, Field field, SnowReading?[] readings)
    {
        (string Key, Func<SnowReading, double?> Read)[] parts =
        [
            (field.Key, reading => reading.Value),
            (field.LowKey!, reading => reading.Low),
            (field.HighKey!, reading => reading.High),
        ];
        foreach ((string key, Func<SnowReading, double?> read) in parts)
        {
            Row attributes = new()
            {
                ["long_name"] = $"{CfWording.LongNameOf(key, field)}, from the scan's best look",
                ["units"] = field.Unit,
                ["_FillValue"] = new[] { Missing },
            };
            if (key == field.Key)
                attributes["ancillary_variables"] = $"headline_{field.LowKey} headline_{field.HighKey} {name}_doubts";
            _file.Add($"headline_{key}", OverTime, () => Column(readings, read), attributes);
        }

        AddText(
            $"{name}_look",
            OverTime,
            Array.ConvertAll(readings, reading => reading is null ? "" : SnowScans.LookOf(reading))
        );
        if (readings.Select(reading => reading?.Since).OfType<DateTimeOffset>().ToArray() is not [_, ..] starts)
            return;
        var clock = new CfTime(starts);
        _file.Add(
            "headline_swe_since",
            OverTime,
            () => Column(readings, reading => reading.Since is { } since ? clock.CountOf(since) : null),
            new()
            {
                ["long_name"] = $"start of {name}",
                ["units"] = clock.Units,
                ["_FillValue"] = new[] { Missing },
            }
        );
    }

    private void AddWetness(string name, SnowReading?[] readings) =>
        _file.Add(
            name,
            OverTime,
            () => Array.ConvertAll(readings, reading => (int)(reading?.Value ?? -1)),
            new()
            {
                ["long_name"] = "whether the snow is wet",
                ["flag_values"] = (int[])[0, 1],
                ["flag_meanings"] = "dry wet",
                ["_FillValue"] = (int[])[-1],
            }
        );

    private static double[] Column(SnowReading?[] readings, Func<SnowReading, double?> read) =>
        Array.ConvertAll(readings, reading => (reading is null ? null : read(reading)) ?? Missing);
}

using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SnowRadar.Formats.Products;

/// <summary>Lays a JSON object out as the cells of one table row.</summary>
public static class FlatRow
{
    /// <summary>
    /// Each value is a finite double, a bool or a string; what is missing is left out. A matrix <c>mueller</c> becomes
    /// <c>mueller_11</c> to <c>mueller_44</c>, an object's keys take its name as a prefix, and a list is joined by spaces.
    /// </summary>
    public static OrderedDictionary<string, object> Cells(JsonObject row)
    {
        var cells = new OrderedDictionary<string, object>(row.Count);
        foreach ((string key, JsonNode? value) in row)
            Add(cells, key, value);
        return cells;
    }

    /// <summary>Every key that any row has. A key that early rows lack still takes its usual place.</summary>
    public static List<string> Columns(IEnumerable<OrderedDictionary<string, object>> rows)
    {
        List<string> columns = [];
        HashSet<string> seen = [];
        foreach (OrderedDictionary<string, object> row in rows)
        {
            string? previous = null;
            foreach (string key in row.Keys)
            {
                if (seen.Add(key))
                    columns.Insert(previous is null ? 0 : columns.IndexOf(previous) + 1, key);
                previous = key;
            }
        }
        return columns;
    }

    /// <summary>A cell as text. Numbers keep every digit.</summary>
    public static string Text(object? cell) =>
        cell switch
        {
            double number => number.ToString("R", CultureInfo.InvariantCulture),
            bool truth => truth ? "true" : "false",
            _ => cell as string ?? "",
        };

    /// <summary>The value as a finite double, a bool or a string; otherwise null.</summary>
    internal static object? Scalar(JsonValue value)
    {
        if (value.TryGetValue(out double number))
            return double.IsFinite(number) ? number : null;
        if (value.TryGetValue(out float single) && !float.IsFinite(single))
            return null;
        if (value.TryGetValue(out string? text))
            return text;
        if (value.TryGetValue(out DateTimeOffset time))
            return Formats.Text.TimeText.Format(time);
        return value.GetValueKind() switch
        {
            JsonValueKind.Number => double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture),
            JsonValueKind.True or JsonValueKind.False => value.GetValue<bool>(),
            JsonValueKind.String => JsonNode.Parse(value.ToJsonString())!.GetValue<string>(),
            _ => null,
        };
    }

    private static void Add(OrderedDictionary<string, object> cells, string key, JsonNode? node)
    {
        switch (node)
        {
            case JsonValue value when Scalar(value) is { } scalar:
                cells[key] = scalar;
                break;
            case JsonObject inner:
                foreach ((string name, JsonNode? value) in inner)
                    Add(cells, $"{key}_{name}", value);
                break;
            case JsonArray list when list.All(item => item is JsonValue or null):
                cells[key] = string.Join(' ', list.OfType<JsonValue>().Select(item => Text(Scalar(item))));
                break;
            case JsonArray list:
                for (int i = 0; i < list.Count; i++)
                {
                    if (list[i] is not JsonArray matrixRow)
                        Add(cells, $"{key}_{i + 1}", list[i]);
                    else
                        for (int j = 0; j < matrixRow.Count; j++)
                            Add(cells, $"{key}_{i + 1}{j + 1}", matrixRow[j]);
                }
                break;
        }
    }
}

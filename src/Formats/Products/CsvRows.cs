using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using SnowRadar.Formats.Tables;
using SnowRadar.Formats.Text;

namespace SnowRadar.Formats.Products;

/// <summary>Reads back what <see cref="CsvProduct"/> wrote, even after a spreadsheet has saved it again.</summary>
public static class CsvRows
{
    /// <summary>Whether the table has a column for each key that the type requires.</summary>
    public static bool Hold(DataTable table, JsonTypeInfo type) =>
        type.Properties.Where(key => key.IsRequired).All(key => ColumnOf(table, key.Name) is not null);

    /// <param name="type">Says which keys there are, and of what kind.</param>
    public static IEnumerable<JsonObject> Read(DataTable table, JsonTypeInfo type)
    {
        var readers = type
            .Properties.Where(key => !key.IsExtensionData)
            .Select(key => (key.Name, Read: ReaderOf(table, key)))
            .Where(each => each.Read is not null)
            .ToList();
        if (type.Properties.Any(key => key.IsExtensionData))
            readers.AddRange(OtherColumns(table, type));
        foreach (TextRow row in table.Rows)
        {
            table.RequireAligned(row);
            yield return new JsonObject(
                readers.Select(each => KeyValuePair.Create(each.Name, each.Read!(row))).Where(pair => pair.Value is not null)
            );
        }
    }

    /// <summary>Keys that a table brought along, or that a newer node sent.</summary>
    private static IEnumerable<(string, Func<TextRow, JsonNode?>?)> OtherColumns(DataTable table, JsonTypeInfo type)
    {
        List<string> keys = [];
        foreach ((int column, string title) in table.Header!.Cells.Index())
        {
            bool IsOwn(JsonPropertyInfo key) =>
                title.Equals(key.Name, StringComparison.OrdinalIgnoreCase)
                || (
                    key.PropertyType == typeof(double[][]) && title.StartsWith($"{key.Name}_", StringComparison.OrdinalIgnoreCase)
                );
            if (title.Length == 0 || type.Properties.Any(IsOwn))
                continue;
            keys.Add(CarriedColumn.FreeKey(title, keys));
            yield return (keys[^1], row => ValueOf(row[column]));
        }

        static JsonValue? ValueOf(string cell) =>
            cell.Length == 0 ? null
            : NumberText.TryParse(cell, out double number) ? JsonValue.Create(number)
            : JsonValue.Create(Unescaped(cell));
    }

    private static string Unescaped(string cell) =>
        cell is ['\'', .. var text] && CsvProduct.LooksLikeFormula(text) ? text : cell;

    private static Func<TextRow, JsonNode?>? ReaderOf(DataTable table, JsonPropertyInfo key)
    {
        Type kind = Nullable.GetUnderlyingType(key.PropertyType) ?? key.PropertyType;
        if (kind == typeof(double[][]))
            return MatrixReader(table, key.Name);
        if (ColumnOf(table, key.Name) is not { } column)
            return null;

        Func<TextRow, JsonNode?> read;
        if (kind == typeof(string))
        {
            read = row => Unescaped(row[column]);
        }
        else if (kind == typeof(DateTimeOffset))
        {
            var times = new TimeColumns(table, column);
            read = row => times.Read(row);
        }
        else if (kind == typeof(IReadOnlyList<string>))
        {
            read = row => new JsonArray([.. row[column].Split(' ').Select(word => JsonValue.Create(word))]);
        }
        else
        {
            read = row => table.Number(row, column);
        }

        return row => row[column].Length == 0 ? null : read(row);
    }

    private static Func<TextRow, JsonNode?>? MatrixReader(DataTable table, string name)
    {
        const string Places = "1234";
        int[] columns = [.. (from i in Places from j in Places select ColumnOf(table, $"{name}_{i}{j}")).OfType<int>()];
        if (columns.Length < Places.Length * Places.Length)
            return null;

        JsonArray Numbers(TextRow row, int[] some) =>
            new([.. some.Select(column => JsonValue.Create(table.Number(row, column)))]);
        return row =>
            row[columns[0]].Length == 0
                ? null
                : new JsonArray([.. columns.Chunk(Places.Length).Select(some => Numbers(row, some))]);
    }

    private static int? ColumnOf(DataTable table, string name) =>
        table
            .Header?.Cells.Index()
            .Where(cell => cell.Item.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(cell => (int?)cell.Index)
            .FirstOrDefault();
}

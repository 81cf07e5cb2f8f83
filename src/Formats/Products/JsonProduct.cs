using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace SnowRadar.Formats.Products;

/// <summary>Writes JSON in which a missing value is absent: never null, NaN or infinity.</summary>
public static class JsonProduct
{
    // The output is never embedded in a page, so σ⁰ and accented names can stay readable.
    private static readonly JsonWriterOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Writes <c>{"list": [...]}</c> with one row to a line, as the rows come.</summary>
    /// <param name="summary">Further top-level keys, written before the list.</param>
    public static void Write(TextWriter output, string list, IEnumerable<JsonObject> rows, JsonObject? summary = null) =>
        WriteList(output, list, rows, Write, summary);

    /// <summary>The same for rows of a type that leaves out its missing values by itself.</summary>
    public static void Write<T>(TextWriter output, string list, IEnumerable<T> rows, JsonTypeInfo<T> type) =>
        WriteList(output, list, rows, (writer, row) => JsonSerializer.Serialize(writer, row, type), summary: null);

    /// <summary>Reads back the rows that were written.</summary>
    public static IReadOnlyList<JsonObject> Read(string path, string list)
    {
        const int MaxMegabytes = 512;
        try
        {
            var strict = new JsonDocumentOptions { AllowDuplicateProperties = false };
            JsonNode? root = Text.TextFile.Read(path, MaxMegabytes, utf8 => JsonNode.Parse(utf8, documentOptions: strict));
            return (root as JsonObject)?[list] is JsonArray rows && rows.All(row => row is JsonObject)
                ? [.. rows.Cast<JsonObject>()]
                : throw new InputException($"the file has no list \"{list}\", as --format json writes it.", path);
        }
        catch (JsonException mistake)
        {
            throw new InputException(
                "the file is not valid JSON. Was it saved completely?",
                path,
                (int?)mistake.LineNumber + 1,
                mistake
            );
        }
    }

    /// <summary>One object on one line.</summary>
    public static string ToText(JsonObject row)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, Options))
            Write(writer, row);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteList<T>(
        TextWriter output,
        string list,
        IEnumerable<T> rows,
        Action<Utf8JsonWriter, T> write,
        JsonObject? summary
    )
    {
        // Nothing is written before the first row exists, so input that is refused leaves no broken JSON behind.
        using IEnumerator<T> row = rows.GetEnumerator();
        bool more = row.MoveNext();
        string head = summary is null ? "{" : ToText(summary)[..^1];
        output.Write($"{head}{(head.Length > 1 ? "," : "")}\"{JsonEncodedText.Encode(list, Options.Encoder)}\":[");
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Options);
        for (string separator = "\n"; more; more = row.MoveNext(), separator = ",\n")
        {
            write(writer, row.Current);
            writer.Flush();
            output.Write(separator);
            output.Write(Encoding.UTF8.GetString(buffer.WrittenSpan));
            buffer.ResetWrittenCount();
            writer.Reset();
        }

        output.Write("\n]}\n");
    }

    private static void Write(Utf8JsonWriter writer, JsonNode? node)
    {
        if (node is JsonObject row)
        {
            writer.WriteStartObject();
            foreach ((string key, JsonNode? value) in row.Where(pair => !IsMissing(pair.Value)))
            {
                writer.WritePropertyName(key);
                Write(writer, value);
            }
            writer.WriteEndObject();
        }
        else if (node is JsonArray list)
        {
            writer.WriteStartArray();
            foreach (JsonNode? item in list)
                Write(writer, item);
            writer.WriteEndArray();
        }
        else if (IsMissing(node))
        {
            // In a list, leaving it out would shift its neighbours.
            writer.WriteNullValue();
        }
        else
        {
            node!.WriteTo(writer);
        }
    }

    private static bool IsMissing(JsonNode? node) => node is null || (node is JsonValue value && FlatRow.Scalar(value) is null);
}

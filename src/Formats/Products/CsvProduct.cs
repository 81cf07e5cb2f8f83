using System.Buffers;
using System.Text.Json.Nodes;

namespace SnowRadar.Formats.Products;

/// <summary>Tidy CSV after RFC 4180: one row a result, one column a key, and an empty cell for what is missing.</summary>
public static class CsvProduct
{
    // Semicolons and tabs are quoted too, because many spreadsheets split at them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    /// <param name="rows">Gone through twice, first to find the columns, so that a season need not fit in memory.</param>
    public static void Write(TextWriter output, IEnumerable<JsonObject> rows)
    {
        List<string> columns = FlatRow.Columns(rows.Select(FlatRow.Cells));
        if (columns.Count == 0)
            return;

        WriteLine(output, columns);
        foreach (OrderedDictionary<string, object> cells in rows.Select(FlatRow.Cells))
            WriteLine(output, columns.Select(column => cells.GetValueOrDefault(column)));
    }

    /// <summary>Whether a spreadsheet would take the text for a formula. Such text is written behind an apostrophe.</summary>
    internal static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'').TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];

    private static void WriteLine(TextWriter output, IEnumerable<object?> cells) =>
        output.Write(string.Join(',', cells.Select(cell => cell is string text ? Escaped(text) : FlatRow.Text(cell))) + "\n");

    private static string Escaped(string text)
    {
        if (LooksLikeFormula(text))
            text = $"'{text}";

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
